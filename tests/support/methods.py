import pcpwidget as pcp

#: Those that need no argument. tests/math/test_importance.py holds "target" to its own terms.
PLAIN_METHODS = [name for name in pcp.methods() if name != "target"]
