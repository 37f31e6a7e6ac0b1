"""Each job as a good user would write it with another program. The data are already in memory."""
import ctypes

import numpy as np
import scipy.fft
import scipy.ndimage

SIGMA_PER_CUTOFF = np.sqrt(np.log(2) / 2) / np.pi


def rough_by_numpy(z, cutoff):
    """Gives Sa, Sq and the rest. `cutoff` is in points."""
    ramp = np.arange(len(z)) - (len(z) - 1) / 2
    columns, rows = z.mean(axis=0), z.mean(axis=1)
    level = z - (columns.mean() + ramp * (ramp @ columns) / (ramp @ ramp))
    level -= (ramp * (ramp @ rows) / (ramp @ ramp))[:, None]
    gain = np.exp(-0.5 * (SIGMA_PER_CUTOFF * cutoff * np.pi * np.arange(len(z)) / len(z)) ** 2)
    spectrum = scipy.fft.dctn(level, workers=2)
    spectrum *= gain
    spectrum *= gain[:, None]
    level -= scipy.fft.idctn(spectrum, workers=2, overwrite_x=True)
    r = level.ravel()
    r -= r.mean()
    squares = np.square(r, out=spectrum.ravel())
    sq = np.sqrt(squares.mean())
    ssk, sku = squares @ r / r.size / sq**3, squares @ squares / r.size / sq**4
    sz = r.max() - r.min()
    return {"Sa": np.abs(r, out=r).mean(), "Sq": sq, "Sz": sz, "Ssk": ssk, "Sku": sku}


class Gwyddion:
    def __init__(self, z):
        ctypes.CDLL("libgwyddion2.so.0", ctypes.RTLD_GLOBAL)
        self.z, self.lib = z, ctypes.CDLL("libgwyprocess2.so.0")
        self.lib.gwy_process_type_init()
        ctypes.CDLL(None).gwy_threads_set_enabled(1)
        assert ctypes.CDLL(None).gwy_threads_are_enabled()
        self.lib.gwy_data_field_new.restype = ctypes.c_void_p
        self.lib.gwy_data_field_get_data.restype = ctypes.POINTER(ctypes.c_double)
        self.field, self.smooth = self.new_field(), self.new_field()

    def new_field(self):
        side = len(self.z)
        size = ctypes.c_double(side * 1e-6)
        return ctypes.c_void_p(self.lib.gwy_data_field_new(side, side, size, size, 0))

    def load(self):
        np.ctypeslib.as_array(self.lib.gwy_data_field_get_data(self.field), self.z.shape)[:] = self.z

    def rough(self, cutoff):
        lib, numbers = self.lib, [ctypes.c_double() for _ in range(7)]
        places = [ctypes.byref(number) for number in numbers]
        lib.gwy_data_field_fit_plane(self.field, *places[:3])
        lib.gwy_data_field_plane_level(self.field, *numbers[:3])
        lib.gwy_data_field_copy(self.field, self.smooth, 0)
        lib.gwy_data_field_filter_gaussian(self.smooth, ctypes.c_double(SIGMA_PER_CUTOFF * cutoff))
        lib.gwy_data_field_subtract_fields(self.field, self.field, self.smooth)
        lib.gwy_data_field_get_stats(self.field, *places[:5])
        lib.gwy_data_field_get_min_max(self.field, *places[5:])
        _, sa, sq, _, _, low, high = (number.value for number in numbers)
        return {"Sa": sa, "Sq": sq, "Sz": high - low}


def curvature_by_vtk(path):
    """Gives the points and their least curvatures; a hollow's is negative."""
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonCore import vtkObject
    from vtkmodules.vtkFiltersGeneral import vtkCurvatures
    from vtkmodules.vtkIOGeometry import vtkSTLReader

    vtkObject.GlobalWarningDisplayOff()
    reader, curvatures = vtkSTLReader(), vtkCurvatures()
    reader.SetFileName(str(path))
    curvatures.SetInputConnection(reader.GetOutputPort())
    curvatures.SetCurvatureTypeToMinimum()
    curvatures.Update()
    mesh = curvatures.GetOutput()
    return vtk_to_numpy(mesh.GetPoints().GetData()), vtk_to_numpy(mesh.GetPointData().GetScalars())


def cloud_of(x, y, z):
    import open3d

    points = np.stack([x, y, z], axis=-1).reshape(-1, 3)
    return open3d.geometry.PointCloud(open3d.utility.Vector3dVector(points))


def pose_by_open3d(measured, design, reach):
    """Gives the design's pose as a matrix. It starts from no motion, which is near enough here."""
    import open3d

    registration = open3d.pipelines.registration
    design.estimate_normals(open3d.geometry.KDTreeSearchParamKNN(12))
    method = registration.TransformationEstimationPointToPlane()
    fit = registration.registration_icp(measured, design, reach, np.eye(4), method)
    return np.linalg.inv(fit.transformation)


def closing_by_scipy(z, radius, step):
    """Gives the surface that a ball leaves."""
    line = step * np.arange(-round(radius / step), round(radius / step) + 1)
    squares = radius**2 - line**2 - line[:, None] ** 2
    ball = np.sqrt(np.maximum(squares, 0))
    return scipy.ndimage.grey_closing(z, structure=ball, footprint=squares >= 0, mode="mirror")
