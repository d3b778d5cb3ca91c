"""A signature and the authorities that the reader trusts in; whether they vouch for it out."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from asn1crypto import crl, x509
from pyhanko.sign.ades.report import AdESIndeterminate
from pyhanko.sign.validation import (
    DocumentSecurityStore,
    EmbeddedPdfSignature,
    KeyUsageConstraints,
    validate_pdf_signature,
)
from pyhanko.sign.validation.status import PdfSignatureStatus, SignatureStatus
from pyhanko_certvalidator import ValidationContext
from pyhanko_certvalidator.policy_decl import (
    CertRevTrustPolicy,
    FreshnessReqType,
    RevocationCheckingPolicy,
)

from calcpkg.signing.certificates import (
    holder,
    read_certificates,
    read_revocation_lists,
    signing_uses,
    unfit_to_sign,
    utc_text,
)

# Clocks of two machines never agree to the second.
CLOCK_SLACK = timedelta(minutes=1)

# Stored revocation data counts for what it says, however old: a revocation does not lapse.
STORED_REVOCATION = CertRevTrustPolicy(
    RevocationCheckingPolicy.from_legacy("soft-fail"),
    freshness=timedelta(days=200 * 365),
    freshness_req_type=FreshnessReqType.MAX_DIFF_REVOCATION_VALIDATION,
    retroactive_revinfo=True,
)
# Asked online, every authority that names a revocation service must answer.
FETCHED_REVOCATION = CertRevTrustPolicy(
    RevocationCheckingPolicy.from_legacy("hard-fail"), retroactive_revinfo=True
)

_WEAK = (
    AdESIndeterminate.CRYPTO_CONSTRAINTS_FAILURE,
    AdESIndeterminate.CRYPTO_CONSTRAINTS_FAILURE_NO_POE,
)


@dataclass(frozen=True)
class Trust:
    """Whom to believe. The system's own authorities never count, nor the network unless `online`."""

    roots: tuple[x509.Certificate, ...] = ()
    revocation_lists: tuple[crl.CertificateList, ...] = ()
    online: bool = False

    @classmethod
    def read(cls, roots: Iterable[Path], lists: Iterable[Path], *, online: bool = False) -> "Trust":
        return cls(read_certificates(roots), read_revocation_lists(lists), online)

    def settings(self, *, fetch: bool = False) -> dict[str, Any]:
        """The arguments of a `ValidationContext`."""
        return {
            "trust_roots": list(self.roots),
            "allow_fetching": fetch,
            "revinfo_policy": FETCHED_REVOCATION if fetch else STORED_REVOCATION,
            "time_tolerance": CLOCK_SLACK,
        }


@dataclass(frozen=True)
class Standing:
    """`fault` is empty when the signer is trusted. `timestamp` is a time that was vouched for."""

    fault: str = ""
    timestamp: datetime | None = None


def standing(signature: EmbeddedPdfSignature, trust: Trust) -> Standing:
    """Judge a signer at the time of a trusted timestamp or, without one, today."""
    if not trust.roots:
        return Standing("no authority was given to vouch for it; give one with `--trust`")
    now = datetime.now(UTC)
    status = _validate(signature, trust, "embedded", now, now)
    stamp = status.timestamp_validity
    signed, stamped = now, now
    if stamp is not None:
        signed = stamp.timestamp
        # A timestamp outlives its authority's certificate, or nothing would last ten years.
        stamped = signed if stamp.signing_cert.not_valid_after < now else now
    # Each source is heard alone, or an old "good" would hide a newer "revoked".
    sources = ["embedded"] + ["lists"] * bool(trust.revocation_lists) + ["online"] * trust.online
    for source in sources:
        status = _validate(signature, trust, source, signed, stamped)
        stamp = status.timestamp_validity
        if stamp is not None and not stamp.trusted:
            why = _why(stamp, stamped, source) if stamp.intact and stamp.valid else "is damaged"
            return Standing(f"the timestamp by {holder(stamp.signing_cert)} {why}")
        if not status.trusted:
            fault = f"the certificate {_why(status, signed, source)}"
            if stamp is None and status.signing_cert.not_valid_after < now:
                fault += ", and no timestamp shows that it signed before then"
            return Standing(fault, stamp and stamp.timestamp)
    if not status.bottom_line and status.docmdp_ok:
        return Standing("the signature does not meet the conditions set for its field")
    return Standing("", stamp and stamp.timestamp)


def _validate(
    signature: EmbeddedPdfSignature, trust: Trust, source: str, signed: datetime, stamped: datetime
) -> PdfSignatureStatus:
    def context(moment: datetime) -> ValidationContext:
        settings = {**trust.settings(fetch=source == "online"), "moment": moment}
        if "/DSS" not in signature.reader.root:
            store = DocumentSecurityStore(None)
        else:
            store = DocumentSecurityStore.read_dss(signature.reader)
        if source == "embedded":
            return store.as_validation_context(settings)
        lists = trust.revocation_lists if source == "lists" else ()
        return ValidationContext(other_certs=list(store.load_certs()), crls=lists, **settings)

    uses = KeyUsageConstraints(key_usage=signing_uses(signature.signer_cert))
    # The caller has compared the revisions already, and that result is kept.
    return validate_pdf_signature(
        signature, context(signed), context(stamped), key_usage_settings=uses, skip_diff=True
    )


def _why(status: SignatureStatus, moment: datetime, source: str) -> str:
    if revoked := status.revocation_details:
        whose = "comes from an authority that " if revoked.ca_revoked else ""
        return f"{whose}was revoked on {utc_text(revoked.revocation_date)}"
    if status.trust_problem_indic == AdESIndeterminate.NO_CERTIFICATE_CHAIN_FOUND:
        return "does not come from an authority given with `--trust`"
    if status.trust_problem_indic in _WEAK:
        return "uses a key or a hash that is too weak"
    if unfit := unfit_to_sign(status.signing_cert, moment):
        return unfit
    if source == "embedded":
        return "has no valid chain to a trusted authority"
    return "could not be checked for revocation"
