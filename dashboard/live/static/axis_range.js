// The range of a chart's y axis.

const LEAST_SPAN = 0.003; // of the best value, so that a lead of a hair does not look like a gulf

// All that the curves have reached. It only ever widens, and by more than it must, so that it seldom jumps.
export function wholeRange(old, { tracks }, spec, levels) {
  let low = Math.min(...levels);
  let high = Math.max(...levels);
  for (const { letter, column } of spec.lines) {
    for (const row of tracks[letter].rows) {
      if (row[column] < low) low = row[column];
      if (row[column] > high) high = row[column];
    }
  }
  if (low > high) return null;
  if (old && low >= old[0] && high <= old[1]) return old;
  const span = high - low || Math.abs(high) / 10 || 1;
  return spec.fromZero ? [0, 1.15 * high || 1] : [low - 0.12 * span, high + 0.12 * span];
}

// The best values of a race as they stand, with as much room again for the way there. The first solutions of a run
// are far worse, and would squeeze the finishers into a few pixels. Levels are taken in if they are near.
export function finishersRange(old, { frame, tracks, problem }, spec, levels) {
  const sign = problem.minimize ? -1 : 1; // here, higher is better
  const scores = Object.values(tracks)
    .flatMap(({ row, last }) => [row, last])
    .filter(Boolean)
    .map((row) => sign * row[spec.column])
    .filter(Number.isFinite);
  if (!scores.length) return wholeRange(null, { tracks }, spec, levels);
  const worst = Math.min(...scores);
  const best = Math.max(...scores);
  const least = Math.max(best - worst, LEAST_SPAN * Math.abs(best), lastGain(tracks, spec.column));
  const near = levels.map((level) => sign * level).filter((level) => Math.abs(level - best) <= 4 * least);
  const top = Math.max(best, ...near);
  const span = Math.max(top - worst, least) || 1;
  const bottom = Math.min(worst - 0.7 * span, ...near);
  const wanted = [sign * bottom, sign * (top + 0.1 * span)].sort((a, b) => a - b);

  const holds = old && [worst - 0.1 * span, top].every((score) => sign * score >= old[0] && sign * score <= old[1]);
  const snug = old && old[1] - old[0] < 2 * (wanted[1] - wanted[0]);
  return frame.status === "running" && holds && snug ? old : wanted;
}

// The smallest of the colonies' latest improvements. On a small instance it is the least step that values can take.
function lastGain(tracks, column) {
  const gains = Object.values(tracks).flatMap(({ rows, last }) => {
    const before = last && rows.findLast((row) => row[column] !== last[column]);
    return before ? [Math.abs(last[column] - before[column])] : [];
  });
  const first = Object.values(tracks).find(({ last }) => last).last[column];
  return gains.length ? Math.min(...gains) : Math.abs(first) / 20;
}
