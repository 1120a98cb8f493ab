"""Joint source-channel codes for GNU Radio: blocks, and a NumPy interface that needs no flowgraph.

The Qt display is in gnuradio.jscc.display, so that nothing else needs Qt.
"""
from . import companion  # noqa: F401  (the blocks' definitions use it)
from ._native import (burst_demodulator, burst_modulator, catalogue, channel, decoder, demodulator,
                      encoder, error_monitor, fec_decoder, fec_encoder, file_to_pdu, modulator,
                      pattern_decoder, pattern_encoder, pdu_decoder, pdu_encoder, pdu_to_file,
                      receiver, source, transmitter)
from ._native import DecoderSettings, doppler_correction, packet_receiver, packet_transmitter
from ._native import Pattern, pattern_receiver, pattern_transmitter
from ._native import version as __version__
from .choice import Recommendation, recommend
from .code import Code, Decoded
from .design import (ExitChart, WeightDistribution, channel_threshold, exit_chart, measure_b_exit,
                     measure_trajectory, predict_trajectory, source_threshold, weight_distribution)
from .frames import DecodedFrame, FrameCodec, FrameMode
from .packets import (PacketReceiver, Prediction, ReceivedPacket, SourceModel, Surprise,
                      modulate_packets, read_packets)
from .protograph import Protograph
from .radio_channel import radio_channel
from .refining import Floor, Refinement, WeakSets, estimate_floor, search_refine
from .search import (Finalist, SearchOptions, SearchProgress, SearchResult, search_anneal,
                     search_complexity, search_fstct, search_link)
from .signals import bernoulli, finite_length_limit, shannon_limit, transmit
from .simulation import ErrorRates, simulate

__all__ = [
    "Code", "Decoded", "DecodedFrame", "DecoderSettings", "ErrorRates", "ExitChart", "Finalist",
    "Floor", "FrameCodec", "FrameMode", "PacketReceiver", "Pattern", "Prediction", "Protograph",
    "ReceivedPacket", "Recommendation", "Refinement", "SearchOptions", "SearchProgress",
    "SearchResult", "SourceModel", "Surprise", "WeakSets", "WeightDistribution", "__version__",
    "bernoulli", "burst_demodulator", "burst_modulator", "catalogue", "channel",
    "channel_threshold", "decoder", "demodulator", "doppler_correction", "encoder", "error_monitor",
    "estimate_floor", "exit_chart", "fec_decoder", "fec_encoder", "file_to_pdu",
    "finite_length_limit", "measure_b_exit", "measure_trajectory", "modulate_packets", "modulator",
    "packet_receiver", "packet_transmitter", "pattern_decoder", "pattern_encoder",
    "pattern_receiver", "pattern_transmitter", "pdu_decoder", "pdu_encoder", "pdu_to_file",
    "predict_trajectory", "radio_channel", "read_packets", "receiver", "recommend", "search_anneal",
    "search_complexity", "search_fstct", "search_link", "search_refine", "shannon_limit",
    "simulate", "source", "source_threshold", "transmit", "transmitter", "weight_distribution",
]
