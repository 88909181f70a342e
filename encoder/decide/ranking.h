#pragma once

#include <algorithm>

#include "common/static_vector.h"

namespace zoe {

/// Puts an item into a list that is sorted by `estimate` and holds at most `limit`.
template <class Item, int Capacity>
void insert_ranked(StaticVector<Item, Capacity>& list, int limit, const Item& item) {
  int place = list.size();
  if (place < std::min(limit, Capacity)) {
    list.push_back(item);
  } else if (place == 0 || item.estimate >= list[--place].estimate) {
    return;
  }
  for (; place > 0 && item.estimate < list[place - 1].estimate; --place) list[place] = list[place - 1];
  list[place] = item;
}

}  // namespace zoe
