#include <fcntl.h>
#include <fmt/format.h>

#include <deque>

#include "cluster/ledger.hpp"
#include "store/index.hpp"
#include "store/verify.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using ManyShards = Workspace;

TEST_F(ManyShards, LieInNumberedFoldersAndWorkAsAnyStore) {
  const std::string render = "whorl render --iterations 20 --tile-px 40 --size 8300x16100 --shard-pixels 1 ";
  must(render + "-o a.whorl; rm a.whorl/shards/001/{001003,index}.h5");
  expect_refusal("whorl-stitch a.whorl -o a.png", 1, "001/001003.h5' is missing");
  EXPECT_THAT(must(render + "-o a.whorl").err, HasSubstr("kept 1007 shards, drew 1"));
  EXPECT_THAT(must("whorl verify a.whorl; whorl info a.whorl").out, HasSubstr("format 3"));
  must("crop='--crop 4000,15900,400,200'; whorl-stitch a.whorl $crop -o a.png; " + render +
       "$crop -o b.png; cmp a.png b.png");
  EXPECT_EQ(python("index = h5py.File('a.whorl/index.h5')\n"
                   "print([np.array_equal(index[name][15900:, 4000:4400], Image.open('a.png')) for name in "
                   "('image', 'unguarded/image')])"),
            "[True, True]\n");
}

TEST_F(ManyShards, H5pyFailsAloudWhenItCanOpenNoMore) {
  must(
      "whorl render --iterations 20 --tile-px 40 --size 64x9600 --shard-pixels 1 -o a.whorl; whorl-stitch "
      "a.whorl -o a.png; cp -r a.whorl b.whorl");
  EXPECT_EQ(python("import resource; resource.setrlimit(resource.RLIMIT_NOFILE, (400, 400))\n"
                   "a, b = (h5py.File(name + '.whorl/index.h5')['image'] for name in 'ab')\n"
                   "print(np.array_equal(Image.open('a.png').copy(), a[:]))\n"
                   "try: b[:]\n"
                   "except OSError: print('refused')"),
            "True\nrefused\n");
}

TEST_F(ManyShards, APetapixelIsPlannedResumedAndOpened) {
  const Plan plan = plan_pattern({{"size", "40000000x25000000"}, {"tile-px", "250"}, {"iterations", "40"}});
  const Store store = create_store({}, path("peta.whorl"), plan.job, {}, IfExists::refuse);
  const std::int64_t count = store.manifest.shards().count();
  ASSERT_THAT(count, testing::AllOf(testing::Gt(15 * 10'000), testing::Le(max_shards)));

  // Ten thousand workers make stand-ins, which are links to a few files of zeros.
  Ledger ledger(count, 1e9);
  std::deque<std::int64_t> out;
  while (!ledger.all_done()) {
    for (std::optional<Ledger::Issue> issue; out.size() < 10'000 && (issue = ledger.issue(0));)
      out.push_back(issue->unit);
    const std::int64_t shard = out.front();
    out.pop_front();
    const Path zeros = path(std::to_string(shard / 50'000));
    if (shard % 50'000 == 0) File(zeros, O_WRONLY | O_CREAT).write(Bytes(64));
    if (shard != 123'456) std::filesystem::create_hard_link(zeros, store.shard_path(shard));
    ASSERT_TRUE(ledger.complete(shard, 0));
  }
  EXPECT_EQ(continue_store({}, store.folder, plan.job).shards_present(), count - 1);
  EXPECT_THAT(error_of([&] { require_finished(store); }), HasSubstr("123/123456.h5' is missing"));
  std::filesystem::create_hard_link(path("0"), store.shard_path(123'456));
  write_index({}, store);
  require_finished(store);
  EXPECT_EQ(must("ls peta.whorl/shards/077 | wc -l").out, "1001\n");
  EXPECT_THAT(
      must(WHORL_SANITIZE != 0 ? "whorl info peta.whorl" : "ulimit -n 32 -v 1000000; whorl info peta.whorl")
          .out,
      HasSubstr(fmt::format("complete, {0} of {0} shards", count)));
  EXPECT_EQ(python("print(h5py.File('peta.whorl/index.h5')['image'].shape)"), "(25000000, 40000000, 3)\n");
}

}  // namespace
}  // namespace whorl
