"""Measures a few points of a code's error rate with NumPy, without a flowgraph."""
from gnuradio import jscc

P = 0.04
FRAMES = 2000

code = jscc.Code("jc04:3200")
bits = jscc.bernoulli(FRAMES, code.k, P)
sent = code.encode(bits)

print(f"The Shannon limit is {jscc.shannon_limit(P, code.rate):.2f} dB per source bit.")
for snr_db in (-5.75, -5.5, -5.25):
    decoded = code.decode(jscc.transmit(sent, snr_db, code.rate), P)
    wrong = (decoded != bits).any(axis=1).sum()
    print(f"{snr_db} dB: {wrong} of {FRAMES} frames wrong")
