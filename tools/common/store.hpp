// Where files go as images, one by one as they are read.
#pragma once

#include "common/session.hpp"

namespace vz::tools {

/// Keeps files in a folder under numbered names, or in one image. A file that the image has no room for is written
/// beside it, so none is lost. Failures are thrown.
class Store {
public:
    /// An empty format means each file's usual one.
    static Store in_folder(Session& session, const std::string& folder, const std::string& format);
    static Store in_image(Session& session, const std::string& path, const std::string& format);

    /// Returns the path that holds the file.
    std::string keep(const std::string& input, const Reading& reading);
    /// Writes an image that goes to a stream, which could not be written again with each file.
    /// Throws if there were files, and the image could hold none.
    void finish();

private:
    Store(Session& session, std::string prefix, std::string image, std::string format)
        : session_(session), prefix_(std::move(prefix)), image_(std::move(image)), format_(std::move(format)) {}

    std::string keep_apart(const std::string& input, const Reading& reading);
    void keep_in_image(const std::string& input, const Reading& reading);
    void write_image(bool rewriting);

    Session& session_;
    std::string prefix_; ///< Of each numbered name.
    std::string image_;  ///< Empty for a folder.
    std::string format_;
    std::vector<Reading> in_image_;
    bool turned_away_ = false; ///< A file had to go beside the image.
    std::size_t count_ = 0;
};

} // namespace vz::tools
