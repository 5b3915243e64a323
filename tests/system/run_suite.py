"""Runs one suite for CTest. In CI, where nothing may be missing, a skipped test fails it."""

import os
import sys
import unittest

ALL_SKIPPED = 77

result = unittest.main(module=None, argv=["unittest", "-v", *sys.argv[1:]], exit=False).result
if result.skipped and os.environ.get("CI"):
    sys.exit("In CI no test may be skipped: " + "; ".join(why for _, why in result.skipped))
if not result.wasSuccessful() or not (result.testsRun or result.skipped):
    sys.exit(1)
sys.exit(ALL_SKIPPED if len(result.skipped) >= result.testsRun else 0)
