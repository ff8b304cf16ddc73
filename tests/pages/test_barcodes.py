import re
from urllib.parse import unquote

import pytest
import zxingcpp
from PIL import Image

from app.routes.templating.barcodes import code128


@pytest.mark.parametrize("text", ["K231F", "Y999A", "9912", "99", "000123", "7", "a b/c"])
def test_the_bars_read_back_as_their_text(text):
    drawing = unquote(code128(text))
    row = Image.new("L", (int(re.search(r'viewBox="0 0 (\d+)', drawing)[1]), 1), 255)
    for x in re.findall(r"M(\d+) 0h1v", drawing):
        row.putpixel((int(x), 0), 0)
    picture = row.resize((row.width * 3, 40), Image.Resampling.NEAREST)
    assert [code.text for code in zxingcpp.read_barcodes(picture)] == [text]
