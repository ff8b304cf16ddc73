"""Pictures of barcodes, and a keyboard-wedge scanner."""

import time
from io import BytesIO

import zxingcpp
from PIL import ExifTags, Image, ImageFilter

KEY_CODES = {"Enter": 13, "Tab": 9}


def barcode(text, symbology="QRCode", scale=6):
    made = zxingcpp.create_barcode(text, getattr(zxingcpp.BarcodeFormat, symbology))
    pixels = memoryview(zxingcpp.write_barcode_to_image(made, scale=scale))
    return Image.frombytes("L", pixels.shape[::-1], pixels.tobytes())


def scene(*pictures, size=(1600, 1200), degrees=0):
    """The pictures side by side on a grey ground, a little out of focus and short of contrast."""
    ground = Image.new("L", size, 150)
    for place, picture in enumerate(pictures):
        turned = picture.convert("L").rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=150)
        across = size[0] * (2 * place + 1) // (2 * len(pictures))
        ground.paste(turned, (across - turned.width // 2, (size[1] - turned.height) // 2))
    return ground.filter(ImageFilter.BoxBlur(1)).point(lambda level: 40 + level * 0.7)


def as_photo(picture, *, sideways=False):
    """A phone held upright stores its photo on its side, with a note of how to turn it."""
    exif, file = Image.Exif(), BytesIO()
    if sideways:
        exif[ExifTags.Base.Orientation] = 6
        picture = picture.transpose(Image.Transpose.ROTATE_90)
    picture.save(file, "JPEG", quality=70, exif=exif)
    return {"name": "photo.jpg", "mimeType": "image/jpeg", "buffer": file.getvalue()}


def film(path, pictures, frames_each):
    """A video that Chromium can play in place of a camera, at 10 frames a second."""
    width, height = pictures[0].size
    no_colour = b"\x80" * (width * height // 2)
    frames = b"".join((b"FRAME\n" + each.tobytes() + no_colour) * frames_each for each in pictures)
    path.write_bytes(f"YUV4MPEG2 W{width} H{height} F10:1 Ip A1:1 C420jpeg\n".encode() + frames)
    return path


def wedge(page, text, *, ending=("Enter",), gap_ms=8):
    """Each key carries its own time, so a busy machine cannot make a scanner look like a person."""
    session = page.context.new_cdp_session(page)
    began = time.time() - (len(text) + len(ending)) * gap_ms / 1000
    for place, key in enumerate([*text, *ending]):
        event = {"key": key, "timestamp": began + place * gap_ms / 1000}
        event["windowsVirtualKeyCode"] = KEY_CODES.get(key, ord(key[0].upper()) if key.isalnum() else 32)
        typed = {"Enter": "\r", "Tab": ""}.get(key, key)
        session.send("Input.dispatchKeyEvent", {"type": "keyDown", "text": typed, **event})
        session.send("Input.dispatchKeyEvent", {"type": "keyUp", **event})
    session.detach()
