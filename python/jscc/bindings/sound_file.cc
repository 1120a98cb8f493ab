/* Reads FLAC, Ogg and other sound files through libsndfile, as floats. */
#include "bindings.h"

#include <sndfile.hh>

namespace gr::jscc {

void bind_sound_file(py::module_ &module)
{
    const auto open = [](const py::object &path) {
        SndfileHandle file(path_from(path));
        if (file.error())
            throw std::invalid_argument(file.strError());
        return file;
    };
    const auto read = [](SndfileHandle &self, const py::buffer &into) {
        const py::buffer_info bytes = into.request(true);
        const auto frame_bytes = static_cast<sf_count_t>(sizeof(float)) * self.channels();
        const sf_count_t frames =
            self.error() ? 0
                         : self.readf(static_cast<float *>(bytes.ptr), bytes.size / frame_bytes);
        if (frames == 0 && self.error())
            throw std::invalid_argument(self.strError());
        return frames * frame_bytes;
    };
    py::class_<SndfileHandle>(module, "SoundFile")
        .def(py::init(open))
        .def_property_readonly("channels", &SndfileHandle::channels)
        .def_property_readonly("sample_rate", &SndfileHandle::samplerate)
        .def_property_readonly("frames", &SndfileHandle::frames)
        .def("readinto1", read);
}

} // namespace gr::jscc
