#include "encoder/retargeter.h"

#include <algorithm>
#include <utility>

namespace zoe {
namespace {

int64_t shown_at(const PreparedFrame& frame) { return frame.source->display_index; }
bool is_anchor(const std::shared_ptr<PreparedFrame>& frame) { return frame->frame.header().type != FrameType::kB; }

}  // namespace

Retargeter::Retargeter(const EncoderConfiguration& configuration, Scheduler& scheduler, Pool<Picture>& pictures,
                       std::unique_ptr<Rehearsal> rehearsal)
    : configuration_(configuration), scheduler_(scheduler), pictures_(pictures), rehearsal_(std::move(rehearsal)) {}

auto Retargeter::add(const Frames& frames) -> Frames {
  Frames released;
  for (auto first = frames.begin(); first != frames.end();) {
    const auto end = std::find_if(first + 1, frames.end(), is_anchor);
    Frames group(std::exchange(first, end), end);
    take_group(group);
    released.insert(released.end(), held_.begin(), held_.end());
    held_ = std::move(group);
  }
  return released;
}

auto Retargeter::finish() -> Frames {
  if (!held_.empty()) settle_anchor(shown_at(*held_.front()));
  return std::exchange(held_, {});
}

// Heirs come later in coding order, so going backwards meets them first. An anchor passes on what its own group wishes,
// and gets its aim once the next group has been heard too.
void Retargeter::take_group(const Frames& group) {
  for (const auto& frame : group) members_.emplace(shown_at(*frame), Member{frame, preview_of(frame)});
  for (const auto& frame : Frames(group.rbegin(), group.rend())) {
    Member& member = members_.at(shown_at(*frame));
    if (member.preview && !member.frame->frame.is_intra()) {
      const Gathered gathered = submit_gathering(member);
      if (is_anchor(frame) || member.heirs.empty()) {
        member.before.push_back(submit_claims(member, gathered, nullptr));
      } else {
        // Claims overwrite the wishes that the aim is made from, and read the old target.
        const auto [aim, granted] = submit_aim(member, gathered);
        submit_adoption(member, aim, submit_claims(member, gathered, granted));
      }
    }
    if (!is_anchor(frame)) members_.erase(shown_at(*frame));
  }
  if (!held_.empty()) settle_anchor(shown_at(*held_.front()));
}

void Retargeter::settle_anchor(int64_t display_index) {
  Member& member = members_.at(display_index);
  if (member.preview && !member.heirs.empty()) {
    const auto [aim, granted] = submit_aim(member, submit_gathering(member));
    submit_adoption(member, aim, granted);
  }
  members_.erase(display_index);
}

auto Retargeter::reference_of(const PreparedFrame& frame, int reference) -> Member& {
  return members_.at(frame.analysis->reference_index(reference));
}

std::unique_ptr<Preview> Retargeter::preview_of(const std::shared_ptr<PreparedFrame>& frame) {
  if (rehearsal_) return rehearsal_->submit(frame);
  if (!frame->source->screen.has_video()) return nullptr;
  std::vector<std::shared_ptr<const PreparedFrame>> references;
  references.reserve(FrameAnalysis::kMaxSearched);
  for (int index = 0; index < frame->analysis->searched(); ++index)
    references.push_back(reference_of(*frame, index).frame);
  return preview_by_analysis(configuration_, frame, std::move(references));
}

Job Retargeter::submit_bands(const Member& member, const std::vector<Job>& after, std::function<void(int)> work) {
  return scheduler_.submit({.rows = band_count(configuration_.geometry())}, member.frame->coding_index, after,
                           [work = std::move(work)](const Task& task) { work(task.row); });
}

auto Retargeter::submit_gathering(const Member& member) -> Gathered {
  std::vector<Job> after = member.preview->sources();
  after.insert(after.end(), member.before.begin(), member.before.end());
  const auto claims = std::make_shared<Claims>();
  const Job begun = scheduler_.submit({}, member.frame->coding_index, after, [this, claims](const Task&) {
    claims->wishes = pictures_.acquire();
    for (std::vector<LoanList>& lists : claims->loans) lists.resize(band_count(configuration_.geometry()));
  });
  if (member.heirs.empty() && !member.preview->foresees_errors()) return {claims, begun, false};
  const auto gather = [this, claims, member](int band) {
    const PreparedFrame& frame = *member.frame;
    const Picture& ideal = configuration_.uses(Tool::kFilmGrain) ? frame.denoised() : frame.source->picture();
    gather_wishes(configuration_.settings.cpu, {ideal, member.preview->likely_picture(), frame.importance},
                  member.heirs, band, *claims->wishes);
  };
  return {claims, submit_bands(member, {begun}, gather), true};
}

Job Retargeter::submit_claims(const Member& member, const Gathered& gathered, const Job& after) {
  Job claimed = submit_bands(member, {gathered.job, after}, [gathered, preview = member.preview](int band) {
    preview->claim(gathered.has_wishes, band, *gathered.claims);
    gathered.claims->wishes->extend_borders(band * kBandHeight, (band + 1) * kBandHeight);
  });
  for (int index = 0; index < member.frame->analysis->searched(); ++index) {
    Member& reference = reference_of(*member.frame, index);
    reference.heirs.push_back({gathered.claims, index});
    reference.before.push_back(claimed);
  }
  return claimed;
}

std::pair<std::shared_ptr<Aim>, Job> Retargeter::submit_aim(const Member& member, const Gathered& gathered) {
  const auto aim = std::make_shared<Aim>();
  const auto begin = [this, aim, frame = member.frame](const Task&) {
    *aim = {pictures_.acquire(), frame->importance};
  };
  const auto grant = [aim, gathered, preview = member.preview](int band) {
    preview->grant(*gathered.claims->wishes, band, *aim);
    aim->target->extend_borders(band * kBandHeight, (band + 1) * kBandHeight);
  };
  const Job begun = scheduler_.submit({}, member.frame->coding_index, {gathered.job}, begin);
  return {aim, submit_bands(member, {begun}, grant)};
}

void Retargeter::submit_adoption(const Member& member, const std::shared_ptr<Aim>& aim, const Job& after) {
  const std::shared_ptr<PreparedFrame>& frame = member.frame;
  frame->aimed = scheduler_.submit({}, frame->coding_index, {after}, [aim, frame](const Task&) {
    frame->aim = std::move(aim->target);
    frame->importance = std::move(aim->importance);
  });
}

}  // namespace zoe
