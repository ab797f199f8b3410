#include "device/shared_work.hpp"

#include <atomic>
#include <mutex>

#include "base/error.hpp"
#include "image/batch_encoder.hpp"

namespace whorl {
namespace {

class JoinedDeflaters final : public OwnDeflater {
 public:
  explicit JoinedDeflaters(std::vector<std::shared_ptr<const OwnDeflater>> all) : all_(std::move(all)) {}

  [[nodiscard]] std::int64_t pixels_per_batch() const override {
    std::int64_t least = INT64_MAX;
    for (const auto& each : all_) least = std::min(least, each->pixels_per_batch());
    return least;
  }
  [[nodiscard]] int threads(int available) const override {
    int sum = 0;
    for (const auto& each : all_)
      sum += each->threads(std::max(available / static_cast<int>(all_.size()), 1));
    return sum;
  }
  [[nodiscard]] double bytes_per_pixel() const override { return all_.front()->bytes_per_pixel(); }
  [[nodiscard]] EncodeBatch open() const override {
    return [own = all_[next_++ % all_.size()], encode = EncodeBatch()](Batch batch, Packet& packet) mutable {
      try {
        if (own && !encode) encode = own->open();
        if (own) return encode(batch, packet);
      } catch (const Error& error) {
        if (error.fault() != Fault::device) throw;
        own = nullptr;
      }
      // The host's way finds a device that works.
      for (Bytes& block : packet.blocks) block.clear();
    };
  }

 private:
  std::vector<std::shared_ptr<const OwnDeflater>> all_;
  mutable std::atomic<std::size_t> next_ = 0;
};

class JoinedPainters final : public PixelSource {
 public:
  JoinedPainters(Context context, std::vector<std::shared_ptr<const PixelSource>> painters)
      : context_(std::move(context)), all_(std::move(painters)), working_(all_) {}

  [[nodiscard]] const ImageShape& shape() const override { return all_.front()->shape(); }
  [[nodiscard]] std::int64_t chunks_per_read() const override { return all_.front()->chunks_per_read(); }
  [[nodiscard]] std::int64_t pixels_per_batch() const override { return all_.front()->pixels_per_batch(); }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override {
    return std::make_unique<Reader>(*this);
  }

  [[nodiscard]] std::shared_ptr<const OwnDeflater> own_deflater(const Region& area, const Packing& packing,
                                                                Compression compression) const override {
    std::vector<std::shared_ptr<const OwnDeflater>> deflaters;
    for (const auto& painter : all_) deflaters.push_back(painter->own_deflater(area, packing, compression));
    return std::ranges::count(deflaters, nullptr) > 0
               ? nullptr
               : std::make_shared<JoinedDeflaters>(std::move(deflaters));
  }

 private:
  class Reader final : public PixelReader {
   public:
    explicit Reader(const JoinedPainters& painters) : painters_(painters) {}

    PixelView read(const Region& region) override {
      PixelView view;
      with_a_reader([&] { view = reader_->read(region); });
      return view;
    }
    void expect(const Region& region) override {
      with_a_reader([&] { reader_->expect(region); });
    }

   private:
    void with_a_reader(const std::function<void()>& step) {
      while (true) {
        try {
          if (!reader_) reader_ = (painter_ = painters_.next_painter())->open_reader();
          return step();
        } catch (const Error& error) {
          if (error.fault() != Fault::device || !painters_.retire(painter_, error)) throw;
          reader_.reset();
        }
      }
    }

    const JoinedPainters& painters_;
    std::shared_ptr<const PixelSource> painter_;
    std::unique_ptr<PixelReader> reader_;
  };

  std::shared_ptr<const PixelSource> next_painter() const {
    const std::lock_guard lock(mutex_);
    return working_[next_++ % working_.size()];
  }

  /// False if it is the last.
  bool retire(const std::shared_ptr<const PixelSource>& painter, const Error& error) const {
    const std::lock_guard lock(mutex_);
    if (working_.size() == 1 && working_.front() == painter) return false;
    if (std::erase(working_, painter) > 0) context_.warn(fmt::format("a device retires: {}", error.what()));
    return true;
  }

  Context context_;
  std::vector<std::shared_ptr<const PixelSource>> all_;
  mutable std::mutex mutex_;
  mutable std::vector<std::shared_ptr<const PixelSource>> working_;
  mutable std::size_t next_ = 0;
};

}  // namespace

std::shared_ptr<const PixelSource> on_all_devices(const Context& context,
                                                  std::vector<std::shared_ptr<const PixelSource>> painters) {
  return painters.size() == 1 ? painters.front()
                              : std::make_shared<JoinedPainters>(context, std::move(painters));
}

}  // namespace whorl
