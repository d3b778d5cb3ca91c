import io

from pyhanko.pdf_utils.generic import Reference
from pyhanko.pdf_utils.reader import PdfFileReader
from signing.desk import built, paint_over

from calcpkg.signing.reader import Reader


def written(reader, number):
    output = io.BytesIO()
    Reference(number, 0, reader).get_object().write_to_stream(output)
    return output.getvalue()


def test_reads_every_object_as_pyhanko_does():
    ours, theirs = Reader(built()), PdfFileReader(io.BytesIO(built()))
    for number in range(1, theirs.trailer["/Size"]):
        assert written(ours, number) == written(theirs, number)
    assert ours._unpacked, "pyHanko no longer calls the method that `Reader` overrides"


def test_finds_every_path_to_an_object_as_pyhanko_does(desk):
    desk.sign("preparer")
    desk.append_revision(paint_over)
    pdf = desk.pdf.read_bytes()
    ours = Reader(pdf).get_historical_resolver(1)
    theirs = PdfFileReader(io.BytesIO(pdf)).get_historical_resolver(1)
    ours._load_reverse_xref_cache()
    theirs._load_reverse_xref_cache()
    assert len(ours._indirect_object_access_cache) < len(theirs._indirect_object_access_cache)
    for ref in map(Reference, range(1, theirs.trailer_view["/Size"] + 1)):
        assert ours._get_usages_of_ref(ref) == theirs._get_usages_of_ref(ref)
