"""The source archive, unpacked elsewhere, builds the same bytes. Only in `./dev test release`."""

from artefacts import DIST, output


def test_one_artefact_of_each_kind(tmp_path):
    (source,) = DIST.glob("glyphd-*.?.tar.gz")
    output("tar", "--strip-components=1", "-xf", source, cwd=tmp_path)
    output("./dev", "release", "deb13-arm64", "static-armv6", "image-armv6", cwd=tmp_path)
    again = (tmp_path / "build/dist/SHA256SUMS").read_text().splitlines()
    assert len(again) > 4
    assert set(again) - set((DIST / "SHA256SUMS").read_text().splitlines()) == set()
