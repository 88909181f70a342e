#pragma once

#include <algorithm>

#include "common/static_vector.h"

namespace zoe {

/// Puts an item into a list that is sorted by `estimate` and holds at most `limit`.
template <class Item, int Capacity>
void insert_ranked(StaticVector<Item, Capacity>& list, int limit, const Item& item) {
  if (list.size() < std::min(limit, Capacity)) {
    list.push_back(item);
  } else if (item.estimate >= list[list.size() - 1].estimate) {
    return;
  }
  int place = list.size() - 1;
  for (; place > 0 && item.estimate < list[place - 1].estimate; --place) list[place] = list[place - 1];
  list[place] = item;
}

}  // namespace zoe
