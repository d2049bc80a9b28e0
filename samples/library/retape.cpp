// Lists each file of a recording, an image or a text, and writes a fresh tape of those that are not damaged.
#include <vz/vz.hpp>

#include <fstream>
#include <iostream>

int main(int argc, char** argv) {
    if (argc != 3) {
        std::cerr << "usage: retape INPUT OUTPUT.wav\n";
        return 2;
    }
    try {
        const vz::Contents contents = vz::read(vz::Source::from_path(argv[1]));
        for (const vz::Message& message : contents.messages) {
            std::cerr << message.text << '\n';
        }

        std::vector<vz::File> sound;
        for (const vz::Reading& reading : contents.files) {
            std::cout << vz::display_name(reading.file) << ": " << vz::to_string(reading.status) << '\n'
                      << vz::list(reading.file).text;
            if (reading.status != vz::Status::damaged) {
                sound.push_back(reading.file);
            }
        }
        if (sound.empty()) {
            return 1;
        }

        std::ofstream tape(argv[2], std::ios::binary);
        vz::encode(sound, tape);
        return 0;
    } catch (const vz::Error& error) {
        std::cerr << error.what() << '\n';
        return 2;
    }
}
