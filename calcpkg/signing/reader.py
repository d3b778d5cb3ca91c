"""The bytes of a PDF in; a pyHanko reader that stays quick on a long document out.

It overrides private methods, so pyHanko is held to one release and the tests compare the two.
"""

import io
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.decode_limits import DecodePurpose
from pyhanko.pdf_utils.misc import PdfReadError
from pyhanko.pdf_utils.reader import HistoricalResolver, PdfFileReader, RawPdfPath


class Reader(PdfFileReader):
    """WeasyPrint packs all objects, thousands of links among them, in one stream. pyHanko reads
    that stream's index anew for each object, which takes minutes; this reads it once."""

    def __init__(self, pdf: bytes) -> None:
        self._unpacked: dict[int, tuple[bytes, int, list[bytes]]] = {}
        super().__init__(io.BytesIO(pdf))

    def get_historical_resolver(self, revision: int) -> HistoricalResolver:
        if revision not in self._historical_resolver_cache:
            self._historical_resolver_cache[revision] = _Revision(self, revision)
        return self._historical_resolver_cache[revision]

    def _get_object_from_stream(self, idnum: int, stmnum: int, idx: int) -> generic.PdfObject:
        if stmnum not in self._unpacked:
            stream = generic.Reference(stmnum, 0, self).get_object()
            if not isinstance(stream, generic.StreamObject) or stream["/Type"] != "/ObjStm":
                raise PdfReadError("Not an object stream")
            data, first = stream.read_data(DecodePurpose.OBJECT_STREAM), stream["/First"]
            self._unpacked[stmnum] = data, first, data[:first].split()[: 2 * stream["/N"]]
        data, first, index = self._unpacked[stmnum]
        if int(index[2 * idx]) != idnum:
            raise PdfReadError("An object is not where its index says")
        contents = io.BytesIO(data)
        contents.seek(first + int(index[2 * idx + 1]))
        found = generic.read_object(contents, generic.Reference(idnum, 0, self))
        if isinstance(found, generic.StreamObject | generic.IndirectObject):
            raise PdfReadError("An object stream holds what it may not")
        return found


class _Revision(HistoricalResolver):
    """To judge a later revision, pyHanko asks by what paths a few objects are reached. It first
    lists every path to every object: a million steps, when pages share their fonts and figures.
    This gives the same answers by letting it enter only objects that lead to those it asks about.
    """

    def __init__(self, reader: PdfFileReader, revision: int) -> None:
        super().__init__(reader, revision)
        self._leading: set[generic.Reference] = set()
        self._tracing = False

    def __call__(self, ref: generic.Reference) -> Any:
        hidden = self._tracing and ref not in self._leading
        return generic.NullObject() if hidden else self.get_object(ref)

    def _load_reverse_xref_cache(self) -> None:
        if self._indirect_object_access_cache is None:
            xrefs = self.reader.xrefs
            later = range(self.revision + 1, xrefs.total_revisions)
            self._trace(ref for number in later for ref in xrefs.explicit_refs_in_revision(number))

    def _get_usages_of_ref(self, ref: generic.Reference) -> set[RawPdfPath]:
        if ref not in self._leading:
            self._trace([ref])
        return super()._get_usages_of_ref(ref)

    def _trace(self, targets: Iterable[generic.Reference]) -> None:
        waiting = list(targets)
        while waiting:
            if (ref := waiting.pop()) not in self._leading:
                self._leading.add(ref)
                waiting += self._holders.get(ref, ())
        self._indirect_object_access_cache, self._tracing = None, True
        try:
            super()._load_reverse_xref_cache()  # type: ignore[no-untyped-call]
        finally:
            self._tracing = False

    @cached_property
    def _holders(self) -> dict[generic.Reference, list[generic.Reference]]:
        """For each object in use, those that refer to it. No path goes through a `/Parent`."""
        holders: dict[generic.Reference, list[generic.Reference]] = defaultdict(list)
        waiting: list[tuple[Any, Any]] = [(None, self.trailer_view)]
        while waiting:
            holder, thing = waiting.pop()
            if isinstance(thing, generic.IndirectObject):
                if thing.reference not in holders:
                    waiting.append((thing.reference, self.get_object(thing.reference)))
                holders[thing.reference] += [holder] if holder else []
            elif isinstance(thing, generic.DictionaryObject):
                waiting += ((holder, value) for key, value in thing.items() if key != "/Parent")
            elif isinstance(thing, generic.ArrayObject):
                waiting += ((holder, value) for value in thing)
        return holders
