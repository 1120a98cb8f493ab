"""The frame codec from Python, with no samples and no messages."""
import json

import numpy as np
import pytest
from gnuradio import jscc

DENSE = 62


@pytest.fixture(scope="module")
def codec():
    return jscc.FrameCodec("auto:3200")


def dense_payload(mode):
    """Its header states a length that puts all of it in use."""
    return b"\x10\0\x08" + bytes(6) + np.random.default_rng(1).bytes(mode.payload_bytes - 9)


def test_a_frame_names_its_mode_and_has_a_verdict(codec):
    mode = next(mode for mode in codec.modes.values() if mode.snr_db == -5)
    payload = np.random.default_rng(1).bytes(mode.payload_bytes)
    bits = codec.encode(mode, payload)
    frame = codec.decode(jscc.transmit(bits, -3))
    assert (frame.mode, frame.payload, frame.good, frame.extrinsics) == (mode, payload, True, None)
    assert not codec.decode(jscc.transmit(bits, -9), mode).good


def test_priors_go_in_and_extrinsics_come_out(codec):
    mode = codec.modes[DENSE]
    payload = dense_payload(mode)
    signs = 2.0 * np.unpackbits(np.frombuffer(payload, np.uint8)) - 1
    llrs = jscc.transmit(codec.encode(mode, payload), -9)
    assert not codec.decode(llrs, mode).good
    frame = codec.decode(llrs, mode, priors=4 * signs)
    assert frame.good and frame.payload == payload
    assert np.mean(frame.extrinsics * signs > 0) > 0.95


def test_format_2_goes_by_the_fingerprint_and_not_by_the_name(tmp_path):
    for name, new_name, formats in (("jc04:3200", "mine", {1, 2}),
                                    ("jc04-double:3200", "jc04:3200", {1})):
        path = tmp_path / "code"
        jscc.Code(name).save(path)
        path.write_text(json.dumps({**json.loads(path.read_text()), "name": new_name}))
        assert {mode.format for mode in jscc.FrameCodec(path).modes.values()} == formats


def test_wrong_sizes_and_modes_are_refused(codec):
    mode = codec.modes[165]
    for message, call in {
        "takes 80 bytes, not 3": lambda: codec.encode(mode, b"abc"),
        "takes 3328 LLRs, not 5": lambda: codec.decode(np.zeros(5)),
        "distribution matcher": lambda: codec.decode(np.zeros(3328), mode, np.zeros(640)),
        "not among": lambda: jscc.FrameCodec("ar4ja:3200").encode(mode, bytes(80)),
    }.items():
        with pytest.raises(ValueError, match=message):
            call()


def test_every_decoder_takes_the_settings():
    settings = jscc.DecoderSettings(7, "layered", kernel="generic")
    for make in (jscc.decoder, jscc.fec_decoder, jscc.pattern_decoder, jscc.pdu_decoder,
                 jscc.receiver):
        made = make("jc04:3200", 0.04, settings=settings)
        assert (made.max_iterations(), made.algorithm(), made.kernel()) == (7, "layered", "generic")
        with pytest.raises(ValueError, match="inside the settings"):
            make("jc04:3200", 0.04, max_iterations=3, settings=settings)
    noise = jscc.transmit(jscc.bernoulli(1, 3200, 0.5), -20)
    assert jscc.Code("jc04:3200").decode_fully(noise, 0.04, settings=settings).iterations == 7
    assert jscc.FrameCodec("auto:3200", settings=settings).decode(
        jscc.transmit(jscc.bernoulli(1, 3328, 0.5), -20)).iterations == 7
