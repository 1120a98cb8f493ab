/* A SoapySDR driver named "stand_in", which needs no hardware. See stand_in.h for its arguments. It
 * has an RTL-SDR's rates, or with rates=airspy an Airspy's, and a HackRF's buffer. */
#include "stand_in.h"

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>

namespace {

class soapy_stand_in final : public SoapySDR::Device {
public:
    explicit soapy_stand_in(const SoapySDR::Kwargs &arguments)
        : d_radio(arguments), d_is_airspy(arguments.count("rates") > 0)
    {
    }

    size_t getNumChannels(int) const override { return 1; }

    SoapySDR::RangeList getSampleRateRange(int, size_t) const override
    {
        if (d_is_airspy)
            return {{2.5e6, 2.5e6}, {10e6, 10e6}};
        return {{225'001, 300'000}, {900'001, 3.2e6}};
    }
    void setSampleRate(int, size_t, double rate) override { d_radio.record("rate", d_rate = rate); }
    double getSampleRate(int, size_t) const override { return d_rate; }

    SoapySDR::RangeList getFrequencyRange(int, size_t) const override { return {{24e6, 1766e6}}; }
    void setFrequency(int, size_t, double frequency, const SoapySDR::Kwargs &) override
    {
        d_radio.record("oscillator", d_frequency = frequency);
    }
    double getFrequency(int, size_t) const override { return d_frequency; }

    std::vector<std::string> listGains(int, size_t) const override { return {"TUNER"}; }
    SoapySDR::Range getGainRange(int, size_t, const std::string &) const override
    {
        return {0, 50};
    }
    void setGain(int, size_t, const std::string &, double gain) override { d_gain = gain; }
    double getGain(int, size_t, const std::string &) const override { return d_gain; }
    bool hasGainMode(int, size_t) const override { return true; }
    bool hasFrequencyCorrection(int, size_t) const override { return true; }

    /* Newer versions of GNU Radio's RTL-SDR block set this argument of the real driver. */
    SoapySDR::ArgInfoList getStreamArgsInfo(const int /*direction*/,
                                            const size_t /*channel*/) const override
    {
        SoapySDR::ArgInfo buffer_length;
        buffer_length.key = "bufflen";
        return {buffer_length};
    }

    SoapySDR::Stream *setupStream(int, const std::string &, const std::vector<size_t> &,
                                  const SoapySDR::Kwargs &) override
    {
        d_radio.throw_if("start");
        return reinterpret_cast<SoapySDR::Stream *>(this);
    }

    int readStream(SoapySDR::Stream *, void *const *buffers, size_t count, int &, long long &,
                   long microseconds) override
    {
        if (const int error = fault(SOAPY_SDR_OVERFLOW, microseconds))
            return error;
        return static_cast<int>(d_radio.receive(static_cast<stand_in::sample *>(buffers[0]),
                                                std::min<size_t>(count, 4096)));
    }

    int writeStream(SoapySDR::Stream *, const void *const *buffers, size_t count, int &, long long,
                    long microseconds) override
    {
        if (const int error = fault(SOAPY_SDR_UNDERFLOW, microseconds))
            return error;
        const auto *samples = static_cast<const stand_in::sample *>(buffers[0]);
        return static_cast<int>(d_radio.send(samples, count, 2'000'000));
    }

private:
    int fault(int glitch, long microseconds)
    {
        if (d_radio.fails("stall") || d_radio.fails("vanish")) {
            stand_in::sleep(static_cast<double>(microseconds) * 1e-6);
            return d_radio.fails("stall") ? SOAPY_SDR_TIMEOUT : SOAPY_SDR_STREAM_ERROR;
        }
        return d_radio.glitches() ? glitch : 0;
    }

    stand_in d_radio;
    const bool d_is_airspy;
    double d_rate = 1e6;
    double d_frequency = 100e6;
    double d_gain = 0;
};

SoapySDR::KwargsList find(const SoapySDR::Kwargs &arguments)
{
    return SoapySDR::KwargsList(arguments.count("air"), arguments);
}

SoapySDR::Device *make(const SoapySDR::Kwargs &arguments)
{
    return new soapy_stand_in(arguments);
}

const SoapySDR::Registry registration("stand_in", find, make, SOAPY_SDR_ABI_VERSION);

} // namespace
