"""What the tests of glyphctl and glyphkiosk share."""


def text_panel(size="20x4", more=""):
    """With the server's own screen out of the rotation."""
    return f"[server]\nDriver=text\nServerScreen=no\n{more}\n[text]\nSize={size}\n"


def address_of(server):
    return f"127.0.0.1:{server.port}"
