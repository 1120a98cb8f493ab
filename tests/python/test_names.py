"""A name is a promise: these values may never change, on any machine, compiler or kernel.

Unlike other expectations, they come from the code itself. They pin it; other tests show it right.
"""
import zlib

import numpy as np
import pytest
from gnuradio import blocks, gr, jscc
from gnuradio.jscc.messages import send_and_end

# A name, its fingerprint, and the CRC-32 of the channel bits for four frames of the source.
PINNED = [
    ("jc01:800", "39c3cc3e0f80022e", 0x80493D1F),
    ("jc01:3200", "e0d12a6bf7b9e0e7", 0x6614F79C),
    ("jc01:12800", "f06918ee7e31af71", 0x6B042F0A),
    ("jc02:800", "de8fdc1ead025164", 0x0CFAA54B),
    ("jc02:3200", "b86762aa7d0f4ad7", 0x9F35B6F1),
    ("jc02:12800", "7708763c297f1d9c", 0x6C1FB81F),
    ("jc04:800", "878bef06ef27948f", 0x816BB6A2),
    ("jc04:3200", "5f56526621a57d1f", 0x07B275B5),
    ("jc04:12800", "4a00801940330d0b", 0x3ABF0BB8),
    ("jc08:800", "a620b9528e12832b", 0x817283FA),
    ("jc08:3200", "463935806f29ce8e", 0x808BDB60),
    ("jc08:12800", "0ede58e39ac4c64a", 0x2FCF2788),
    ("jc16:800", "6f3ef1d2392fbb90", 0x0EC1B2E0),
    ("jc16:3200", "daab45071270a450", 0x8CC5BD06),
    ("jc16:12800", "b8f271778cd7a060", 0xA373C9C9),
    ("jc04-half:800", "bd937ce4d0d5b09b", 0x14EAC9A7),
    ("jc04-half:3200", "d72f0face6777752", 0xD0B917A1),
    ("jc04-half:12800", "29674f06458677a0", 0x9FF8F754),
    ("jc04-double:800", "d75bb76894fcbed1", 0x3CBB80D4),
    ("jc04-double:3200", "903e0a5daadad4da", 0x41BA3865),
    ("jc04-double:12800", "543fa2ff01bdbbb1", 0x2C44694E),
    ("jc01-r2:3200", "cae47c2bf9950900", 0x2B4E697B),
    ("jc01-r2:12800", "0390b689ae53404e", 0xFF36B9B9),
    ("jc02-r2:3200", "05788b8f17717f6a", 0xDC7187D9),
    ("jc02-r2:12800", "244610c6be55e6f1", 0x3D558515),
    ("jc08-r2:3200", "e8cae8248cde9aa9", 0xCBDA0624),
    ("jc08-r2:12800", "1f3ec3839a12e7a2", 0xDAEC8EB5),
    ("jc16-r2:3200", "1a685f8b88e65777", 0xCAD1A29F),
    ("jc16-r2:12800", "f1142cc5bec332e0", 0x9E9EAE82),
    ("jc04-short:128", "b4fef45f55cd31c1", 0x568C6D4B),
    ("jc04-short:256", "c6bae1b9e433416e", 0xB4454FFC),
    ("jc04-short:512", "aed0ec874ad75995", 0x582EE2DC),
    ("jc08-r2:800", "57f0b3c6f467216c", 0xCA697443),
    ("jc04:512", "6f2130a34830fec1", 0xC0C1AD6A),
    ("jc04:5000", "6d124a16d24e97ef", 0x1094497C),
    ("ar3a:3200", "139de6077b3ba220", 0x0AA72C65),
    ("ar3a:12800", "1b0d4e8ab5e6471d", 0xCB695B59),
    ("ar4ja:3200", "71c7090df0a46bf2", 0xB4200B2E),
    ("ar4ja:12800", "3516019c704265e2", 0xC40EB4AB),
    ("gp35-1:3200", "9aba04d2dda31296", 0x60D740D6),
    ("gp35-1:12800", "ee3358c5f25c983c", 0x23960673),
    ("gp35-2:3200", "26291f0dc9316f18", 0xD01BEF8E),
    ("gp35-2:12800", "3d1b28e75f584364", 0x00F638DB),
    ("gp35-3:3200", "99f1738249bcaa75", 0xB13FC172),
    ("gp35-3:12800", "6945e47be395975c", 0xE7C62760),
    ("gp35-4:3200", "84530f078fd3f2a7", 0x7DD89E54),
    ("gp35-4:12800", "75e689e4dcc3978e", 0x161875D3),
    ("gp47-1:3200", "f97acf24ea1570cf", 0xC4073727),
    ("gp47-1:12800", "99f3f30b27ca2a05", 0x76258CA2),
    ("gp47-2:3200", "3d44f679f6e1784e", 0x3882585A),
    ("gp47-2:12800", "401d5fae8ce58fc3", 0x526422F8),
    ("dp01:3200", "15fc01f14f130a15", 0xA737F477),
    ("dp01:12800", "5c41f223cd211716", 0x5C3B68EA),
    ("dp01-link:3200", "240136fd55ed1d40", 0x29732566),
    ("dp01-link:12800", "8d070794f6537bfd", 0xB3C19C23),
    ("dp04:3200", "b3125d3b23078a90", 0x8102122B),
    ("dp04:12800", "c6b5f4ea780a2e56", 0x55BCAB29),
    ("dp04-link:3200", "4f91b34486d768f1", 0x3AD5777B),
    ("dp04-link:12800", "26a86a72f0b34802", 0x5724C4CC),
    ("dp06-link:3200", "86918bff559e549a", 0x7EE8789A),
    ("dp06-link:12800", "258976288e21e3b5", 0x9C12028E),
    ("dp04-fast:3200", "5daec55d09541abc", 0x60265244),
    ("dp04-fast:12800", "61ea51c7f5ac3560", 0x87F84B72),
    ("dpc:512", "4342a8094c87848b", 0x6CAF0607),
    ("sdpc:512,n=1024,p=0.07,rate=0.5", "c84a469f8abe816c", 0x1C9B2527),
    ("sdpc:64", "c4b6d0c2da4c726d", 0xC1962884),
    ("dpc:3000,p=0.04,n=4096,mapping=off", "fce06875c75004e6", 0x06455FF5),
    ("sdpc:8192", "c3ccf91171a5d65d", 0x7D697008),
    ("dpc:256,guesses=bp", "07553a2dee61e803", 0xDB404E39),
    ("ar4ja:64", "6289f6ea489b979f", 0xC6A316A2),
    ("ar4ja:1009,seed=7", "7d388e29a7f7580d", 0xA2406E48),
    ("ar4ja:512,lifting=peg", "ae50449e3e406939", 0xD518FF87),
    ("dp04-link:100000", "b85602a255e15231", 0xFD6FFB6E),
]


@pytest.mark.parametrize("name, fingerprint, checksum", PINNED)
def test_a_name_means_one_code(name, fingerprint, checksum):
    code = jscc.Code(name)
    assert code.fingerprint == fingerprint
    assert zlib.crc32(code.encode(jscc.bernoulli(4, code.k, 0.04))) == checksum


def test_every_catalogue_code_is_pinned():
    assert {name.split(":")[0] for name, _, _ in PINNED} == set(jscc.catalogue())


@pytest.mark.parametrize("kernel", ["generic", ""])
def test_encoders_and_noise_do_not_depend_on_the_kernel(kernel, monkeypatch):
    monkeypatch.setenv("JSCC_KERNEL", kernel)
    test_a_name_means_one_code(*PINNED[-1])
    assert zlib.crc32(jscc.transmit([0, 1] * 5000, 0)) == 0x43267F55


def splitmix(key, index):
    x = (key + (index + 1) * 0x9E3779B97F4A7C15) % 2**64
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    x = (x ^ x >> 27) * 0x94D049BB133111EB % 2**64
    return x ^ x >> 31


def pack(message, finish):
    encoder, sink, graph = jscc.pdu_encoder("ar4ja:3200"), blocks.vector_sink_b(), gr.top_block()
    send_and_end(encoder, [message])
    graph.connect(encoder, sink)
    finish(graph)
    return np.array(sink.data(), np.uint8)


def test_a_packed_frame_is_as_the_manual_describes_it(finish):
    message = b"nine byte"
    frame = pack(message, finish)
    key = splitmix(splitmix(1, 0), 5)
    word = [bit ^ splitmix(key, i) >> 63 for i, bit in enumerate(frame[:128].tolist())]
    mode = sum(word[1 << i] << i for i in range(7))
    assert word == [bin(mode & i).count("1") % 2 for i in range(128)] and mode % 2 == 0

    digest = splitmix(splitmix(0, int.from_bytes(message[:8], "big")), message[8]) >> 40
    body = (1 << 92 | 9 << 52 | digest).to_bytes(12, "big") + message
    body += zlib.crc32(message).to_bytes(4, "big")
    body = zlib.crc32(bytes([mode]) + body).to_bytes(4, "big") + body
    key, places = splitmix(splitmix(0, 0), 5), [0] * 3200
    for i in range(3200):
        other = (splitmix(key, i) >> 32) * (i + 1) >> 32
        places[i], places[other] = places[other], i
    bits = np.zeros(3200, np.uint8)
    bits[places[:8 * len(body)]] = np.unpackbits(np.frombuffer(body, np.uint8))
    assert (jscc.Code("ar4ja:3200").encode(bits) == frame[128:]).all()


def test_packed_frames_keep_their_format(finish):
    message = bytes(500) + bytes(range(256)) + b"\xff" * 500 + b"\x01\0\0" * 200
    assert zlib.crc32(pack(message, finish)) == 0x2F66DD55
