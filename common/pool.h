#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

namespace zoe {

/// Recycles objects that are costly to allocate. Safe across threads; objects may outlive the pool.
template <class T>
class Pool {
 public:
  /// New objects are constructed from copies of `arguments`.
  template <class... Arguments>
  explicit Pool(Arguments... arguments) : create_([=] { return std::make_unique<T>(arguments...); }) {}

  /// An object in the state in which its last user left it.
  std::shared_ptr<T> acquire() {
    std::unique_ptr<T> object = shelf_->take();
    if (!object) object = create_();
    return {object.release(), [shelf = shelf_](T* returned) { shelf->put(std::unique_ptr<T>(returned)); }};
  }

 private:
  class Shelf {
   public:
    std::unique_ptr<T> take() {
      const std::lock_guard lock(mutex_);
      if (objects_.empty()) {
        objects_.reserve(++created_);  // So that put(), which runs in destructors, never allocates.
        return nullptr;
      }
      std::unique_ptr<T> object = std::move(objects_.back());
      objects_.pop_back();
      return object;
    }
    void put(std::unique_ptr<T> object) {
      const std::lock_guard lock(mutex_);
      objects_.push_back(std::move(object));
    }

   private:
    std::mutex mutex_;
    std::vector<std::unique_ptr<T>> objects_;
    size_t created_ = 0;
  };

  std::function<std::unique_ptr<T>()> create_;
  std::shared_ptr<Shelf> shelf_ = std::make_shared<Shelf>();
};

}  // namespace zoe
