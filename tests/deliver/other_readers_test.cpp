#include <fmt/format.h>

#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using OtherReaders = Workspace;

TEST_F(OtherReaders, ZarrHasThePixelsTheLevelsAndTheDepths) {
  must(
      "render='whorl render --method 5 --iterations 4 --tile-px 90 --size 2101x1303 --dpi 254'\n"
      "$render --depth -o a.whorl; whorl-stitch a.whorl -o a.zarr; whorl info a.zarr\n"
      "$render --bits 16 --background none --linear-light -o b.whorl; $MPIRUN -n 2 whorl stitch b.whorl "
      "--compression none -o b.zarr");
  EXPECT_EQ(readers(R"(import tensorstore, xarray, zarr
from ome_zarr_models.v05.image import Image as Ome
for name in 'ab':
    pixels = h5py.File(f'{name}.whorl/index.h5')['image'][:].transpose(2, 0, 1)
    group = zarr.open_group(f'{name}.zarr', mode='r')
    levels = Ome.from_zarr(group).ome_attributes.multiscales[0].datasets
    stored = tensorstore.open({'driver': 'zarr3', 'kvstore': {'driver': 'file', 'path': f'{name}.zarr/0/image'}}).result()
    print((group[levels[0].path][:] == pixels).all(), (stored.read().result() == pixels).all(), [group[each.path].shape[2] for each in levels])
tree = xarray.open_datatree('a.zarr', engine='zarr', consolidated=False)
store = h5py.File('a.whorl/index.h5')
means = store['image'][:1300, :2100].reshape(325, 4, 525, 4, 3).mean((1, 3))
print(tree['0'].image.dims, (tree['0']['depth'].values == store['depth'][:]).all(), abs(tree['2'].image.values[:, :325, :525] - means.transpose(2, 0, 1)).max() <= 1)
print(np.round(levels[1].coordinateTransformations[0].scale, 9).tolist()))"),
            "True True [2101, 1051, 526, 263]\nTrue True [2101, 1051, 526, 263]\n('c', 'y', 'x') True "
            "True\n[1.0, 0.2, 0.2]\n");
}

TEST_F(OtherReaders, AKilledZarrContinuesOnAnyRanksAndNoOtherFolderIsReplaced) {
  const std::string render = "whorl render --size 1500x3000 ";
  must(
      "LD_PRELOAD=$BUILD/lib/libkilling_open.so ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 "
      "KILL_AT=1/image/c.0.0.0 " +
      render + "-o a.zarr || test $? = 137; test ! -e a.zarr");
  const std::string before =
      must("cd .whorl-part.a.zarr/zarr/0/image; truncate -s -1 c.0.1.0; stat -c %y c.0.0.0").out;
  EXPECT_EQ(must("$MPIRUN -n 2 " + render + "-o a.zarr; stat -c %y a.zarr/0/image/c.0.0.0").out, before);
  must(render + "-o b.zarr; diff -r a.zarr b.zarr; " + render + "--overwrite -o a.zarr; mkdir mine.zarr");
  expect_refusal(render + "-o a.zarr", 2, "already exists");
  expect_refusal(render + "--overwrite -o mine.zarr", 2, "will not replace it");
}

TEST_F(OtherReaders, XarrayFindsTheDepthAtAStoresCoordinates) {
  must(
      "render='whorl render --method 5 --iterations 9 --tile-px 250 --size 900x700 --center 300.3,71.1 "
      "--depth'; $render -o a.whorl; $render --snap -o b.whorl\n"
      "whorl render --iterations 60 --tile-px 256 --size 900x700 --snap -o far.whorl");
  EXPECT_EQ(readers(R"(import json, subprocess, xarray
for name in 'ab':
    store = xarray.open_dataset(f'{name}.whorl/index.h5', engine='h5netcdf')
    points = [store.isel(x=7 + 89 * step, y=3 + 69 * step) for step in range(10)]
    probed = [json.loads(subprocess.check_output(f'whorl probe --method 5 --iterations 9 --json --at {float(each.x)},{float(each.y)}'.split())) for each in points]
    print([int(each['layers']) - 1 for each in probed] == [int(each.depth) for each in points], end=' ')
print(store.image.dims, store.channel.values.tolist(), store.depth.encoding['_FillValue'])
far = xarray.open_dataset('far.whorl/index.h5', engine='h5netcdf')
print(float(far.x[1] - far.x[0]) * 128, float(far.x.origin) > 1e18))"),
            "True True ('y', 'x', 'channel') ['red', 'green', 'blue'] -1\n1.0 True\n");
}

TEST_F(OtherReaders, TifffileReadsAJobThatHasAShape) {
  must("whorl render --pattern fill --shape square --count 9 --size 90x60 -o a.tif");
  EXPECT_EQ(readers("import json, tifffile\n"
                    "print(tifffile.imread('a.tif').shape, "
                    "json.loads(tifffile.TiffFile('a.tif').pages[0].description)['job']['shape'])"),
            "(60, 90, 3) square\n");
  EXPECT_THAT(must("whorl info a.tif").out, testing::ContainsRegex("shape +square"));
}

}  // namespace
}  // namespace whorl
