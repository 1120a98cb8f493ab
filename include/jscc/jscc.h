/**
 * @file
 * The whole public C interface of libjscc.
 */
#ifndef JSCC_JSCC_H
#define JSCC_JSCC_H

#include <jscc/burst.h>
#include <jscc/channel.h>
#include <jscc/code.h>
#include <jscc/curve.h>
#include <jscc/decoder.h>
#include <jscc/distance.h>
#include <jscc/doppler.h>
#include <jscc/encoder.h>
#include <jscc/exit.h>
#include <jscc/floor.h>
#include <jscc/frame.h>
#include <jscc/kernel.h>
#include <jscc/modes.h>
#include <jscc/output.h>
#include <jscc/packet_log.h>
#include <jscc/packets.h>
#include <jscc/packing.h>
#include <jscc/pattern.h>
#include <jscc/protograph.h>
#include <jscc/receiver.h>
#include <jscc/recommend.h>
#include <jscc/refine.h>
#include <jscc/search.h>
#include <jscc/simulate.h>
#include <jscc/source.h>
#include <jscc/source_model.h>
#include <jscc/statistics.h>
#include <jscc/threshold.h>

#endif
