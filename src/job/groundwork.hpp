#pragma once

#include <mutex>

#include "base/bytes.hpp"
#include "base/context.hpp"

namespace whorl {

/// Slow work on the host that a job's painters need, such as a tile set. It is done once, and a store keeps
/// the result as a file, so that every rank and every resume draws from the same.
class Groundwork {
 public:
  using Make = std::function<Bytes(const Context&)>;

  /// `key` spells out all that `make` depends on. The last few results are remembered under it.
  Groundwork(std::string file_name, std::string key, Make make)
      : file_name_(std::move(file_name)), key_(std::move(key)), make_(std::move(make)) {}

  [[nodiscard]] const std::string& file_name() const { return file_name_; }

  /// The first call does the work, unless a result was adopted.
  std::shared_ptr<const Bytes> result(const Context& context);
  [[nodiscard]] bool has_result();
  void adopt(Bytes result);

 private:
  std::string file_name_;
  std::string key_;
  Make make_;
  std::mutex mutex_;
  std::shared_ptr<const Bytes> result_;
};

}  // namespace whorl
