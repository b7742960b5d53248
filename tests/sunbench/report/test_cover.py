"""A report's title, client and logo."""

import base64
import io

import pytest
from PIL import Image

import sunbench
from sunbench.report.cover import checked_cover

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"{}</svg>'


def picture(kind, size=(40, 20)):
    data = io.BytesIO()
    Image.new("L", size).save(data, kind)
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "media"),
    [(picture("PNG"), "png"), (picture("JPEG"), "jpeg"), (SVG.format(">").encode(), "svg+xml")],
    ids=["png", "jpeg", "svg"],
)
def test_a_logo_is_known_by_its_content(tmp_path, data, media):
    (tmp_path / "logo").write_bytes(data)
    address = checked_cover(None, None, tmp_path / "logo").logo_address
    assert address == f"data:image/{media};base64,{base64.b64encode(data).decode()}"


BAD_LOGOS = {
    "text": (lambda: b"hello", "not a whole PNG"),
    "gif": (lambda: picture("GIF"), "not a whole PNG"),
    "cut": (lambda: picture("PNG")[:45], "not a whole PNG"),
    "html": (lambda: b"<html></html>", "not a whole PNG"),
    "heavy": (lambda: picture("PNG") + bytes(2_000_000), "larger than 2 MB"),
    "wide": (lambda: picture("PNG", (6000, 5000)), "25 million pixels"),
    "script": (lambda: SVG.format("><script>1</script>").encode(), "holds a script"),
    "handler": (lambda: SVG.format(' onload="1">').encode(), "holds a script"),
}


@pytest.mark.parametrize("case", BAD_LOGOS)
def test_a_bad_logo_is_refused_by_name(tmp_path, case):
    make, cause = BAD_LOGOS[case]
    (tmp_path / "logo.png").write_bytes(make())
    with pytest.raises(sunbench.InputError, match=rf"logo\.png: .*{cause}"):
        checked_cover(None, None, tmp_path / "logo.png")


def test_the_head_of_a_report_stays_text(tmp_path):
    (tmp_path / "logo.png").write_bytes(picture("PNG"))
    result = sunbench.run("swh-3", engine="direct", overrides={"name": "<script>"})
    out = tmp_path / "out"
    with pytest.raises(sunbench.InputError, match="no such file"):
        result.write(out, logo=tmp_path / "absent.png")
    assert not out.exists()
    result.write(out, title="<i>Offer", client="A & <b>", logo=tmp_path / "logo.png")
    page = (out / "report.html").read_text(encoding="utf-8")
    assert "<h1>&lt;i&gt;Offer</h1>" in page
    assert "Prepared for A &amp; &lt;b&gt;" in page
    assert 'alt="Logo" src="data:image/png;base64,' in page
    assert "Schematic of &lt;script&gt;" in page
    assert "<script" not in page
