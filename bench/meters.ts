/** Microseconds of CPU since the last reading: user and system, on all of this process's threads. */
export function cpuMeter(): () => number {
  let last = 0;
  return () => {
    const { user, system } = process.cpuUsage();
    const used = user + system - last;
    last += used;
    return used;
  };
}
