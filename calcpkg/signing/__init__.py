"""Keys, PAdES signatures, and the facts that can be established about them."""

import logging
import warnings

# These log a traceback for every finding, and each finding is reported in our own words.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).addHandler(logging.NullHandler())

# Loading pyHanko warns of old algorithms that it can read, which tells a user nothing.
warnings.filterwarnings("ignore", message=r".* is deprecated", module=r"pyhanko")
