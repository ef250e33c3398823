// Which threads share a lane of the timeline. If there are many, one takes over the lane of another
// that has ended: for choice, one of the same name.

const LANES_UNSHARED_MAX = 8;

const birthOf = thread => trace.threads[thread].states[BEGIN] ?? 0;
const deathOf = thread => trace.threads[thread].states.at(END - STATE_FIELDS) ?? 0;

// Each lane is a flat list of the step at which a thread begins, and that thread.
const lanes = [], laneOf = [];
for (const thread of [...trace.threads.keys()].sort((a, b) => birthOf(a) - birthOf(b))) {
  const free = trace.threads.length > LANES_UNSHARED_MAX
    ? lanes.filter(lane => deathOf(lane.at(-1)) <= birthOf(thread)) : [];
  const lane = free.find(each => trace.threads[each.at(-1)].name === trace.threads[thread].name)
               ?? free[0] ?? lanes[lanes.push([]) - 1];
  lane.push(birthOf(thread), thread);
  laneOf[thread] = lane;
}

// The lane's threads that are alive at some time from the one step to the other.
function threadsIn(lane, first, last) {
  return lane.slice(Math.max(lastAtOrBefore(lane, 2, first), 0), lastAtOrBefore(lane, 2, last) + 2)
    .filter((thread, at) => at % 2 && deathOf(thread) >= first);
}
