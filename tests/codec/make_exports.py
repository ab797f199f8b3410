"""Writes soft.png and solid.png in the formats of design programs, from those formats' definitions."""

import struct
import zipfile

import numpy as np
from PIL import Image, ImageCms

soft = Image.open("soft.png")
solid = Image.open("solid.png")
values = np.asarray(soft) / 255
light = np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)[..., :3]
indexed = solid.quantize(4)


def save(name, data):
    with open(name, "wb") as file:
        file.write(data)


def psd(mode, depth, planes, palette=b"", resources=b""):
    sections = b"".join(struct.pack(">I", len(part)) + part for part in (palette, resources, b""))
    header = b"8BPS" + struct.pack(">H6xHIIHH", 1, len(planes), 96, 96, depth, mode)
    return header + sections + bytes(2) + planes.tobytes()


def exr(side, aspect=1):
    window = struct.pack("<4i", -5, 7, side - 6, side + 6)
    channels = b"".join(name + struct.pack("<xi4xii", 1, 1, 1) for name in (b"A", b"B", b"G", b"R")) + b"\0"
    header = b"v/1\1\2\0\0\0" + b"".join(
        f"{name}\0{kind}\0".encode() + struct.pack("<i", len(value)) + value for name, kind, value in (
            ("channels", "chlist", channels), ("compression", "compression", b"\0"), ("dataWindow", "box2i", window),
            ("displayWindow", "box2i", window), ("lineOrder", "lineOrder", b"\0"),
            ("pixelAspectRatio", "float", struct.pack("<f", aspect)), ("screenWindowCenter", "v2f", bytes(8)),
            ("screenWindowWidth", "float", struct.pack("<f", 1)))) + b"\0"
    halves = np.dstack([light * values[..., 3:], values[..., 3]])[..., ::-1].astype("<f2")
    rows = [struct.pack("<ii", y + 7, 768) + row.T.tobytes() for y, row in enumerate(halves)]
    return header + (len(header) + 768 + 776 * np.arange(96)).astype("<u8").tobytes() + b"".join(rows)


soft.save("top.tga", orientation=1, rle=True)
soft.save("bottom.tga", orientation=-1)
indexed.save("palette.tga")
solid.save("solid.j2k")
soft.save("soft.j2k")
save("soft.exr", exr(96))
save("huge.exr", exr(30000))
save("wide.exr", exr(96, 2))
planes = light.transpose(2, 0, 1).astype(">f4")
profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
save("float.psd", psd(3, 32, planes))
save("profiled.psd", psd(3, 32, planes, resources=b"8BIM" + struct.pack(">H2xI", 1039, len(profile)) + profile))
save("bright.psd", psd(3, 32, (planes * 3).astype(">f4")))
palette = np.resize(np.uint8(indexed.getpalette()[:12]), (256, 3)).T.tobytes()
save("clear-index.psd", psd(2, 8, np.asarray(indexed)[None], palette,
                            b"8BIM" + struct.pack(">H2xIH", 1047, 2, indexed.getpixel((90, 90)))))
for name, kind, member in ("soft.kra", "application/x-krita", "mergedimage.png"), ("bare.ora", "image/openraster", "a"):
    with zipfile.ZipFile(name, "w") as archive:
        archive.writestr("mimetype", kind)
        archive.write("soft.png", member, zipfile.ZIP_DEFLATED)
with zipfile.ZipFile("packed.ora", "w", zipfile.ZIP_DEFLATED) as archive:
    archive.write("soft.png", "mergedimage.png")
    archive.writestr("mimetype", "image/openraster")
for source, at, form in ("top.tga", 12, "<HH"), ("solid.j2k", 8, ">II"):
    with open(source, "rb") as file:
        data = bytearray(file.read())
    struct.pack_into(form, data, at, 30000, 30000)
    save("huge" + source[-4:], data)
