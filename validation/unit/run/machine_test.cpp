#include "parallel/machine.hpp"

#include "validation/support/test.hpp"

namespace finflow {
namespace {

TEST(GroupLimits, TheTightestGroupAboveTheProcessCounts) {
  const TempFolder root;
  root.write("proc/self/cgroup", "0::/job/step\n");
  root.write("sys/fs/cgroup/job/memory.max", "2000000\n");
  root.write("sys/fs/cgroup/job/cpu.max", "max 100000\n");
  root.write("sys/fs/cgroup/job/step/memory.max", "max\n");
  root.write("sys/fs/cgroup/job/step/cpu.max", "150000 100000\n");
  root.write("sys/fs/cgroup/other/memory.max", "1000\n");
  EXPECT_EQ(group_limits(root.path()).memory_bytes, 2e6);
  EXPECT_EQ(group_limits(root.path()).cores, 1.5);
}

TEST(GroupLimits, TheOlderInterfaceIsReadToo) {
  const TempFolder root;
  root.write("proc/self/cgroup", "5:memory:/job\n4:cpu,cpuacct:/job\n");
  root.write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "3000000\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_quota_us", "-1\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(group_limits(root.path()).memory_bytes, 3e6);
  EXPECT_TRUE(std::isinf(group_limits(root.path()).cores));
}

}  // namespace
}  // namespace finflow
