package io.sunder.io.array;

import io.sunder.io.file.InputFile;
import java.util.List;
import java.util.Optional;

/** The kinds of file that hold arrays. SOFA and MAT 7.3 are HDF5. */
public enum ArrayFormat {
    NPY,
    NPZ,
    MAT_4,
    MAT_5,
    HDF5;

    private static final String HDF5_SIGNATURE = "\211HDF\r\n\032\n";
    private static final int LEAST_USER_BLOCK = 512;

    /** Tells a file's kind from its content. */
    public static Optional<ArrayFormat> of(InputFile file) {
        String head = file.text(0, 128);
        if (head.startsWith(NumpyFiles.MAGIC)) {
            return Optional.of(NPY);
        }
        if (head.startsWith("PK\3\4")) {
            return Optional.of(NPZ);
        }
        if (hdf5Start(file) >= 0) {
            return Optional.of(HDF5);
        }
        if (head.startsWith("\0\1IM", 124) || head.startsWith("\1\0MI", 124)) {
            return Optional.of(MAT_5);
        }
        return Mat4File.recognises(file) ? Optional.of(MAT_4) : Optional.empty();
    }

    /** Returns where HDF5 starts, or -1. A user block of anything may come first, and its size is a power of two. */
    static long hdf5Start(InputFile file) {
        for (long start = 0; start < file.size(); start = Math.max(LEAST_USER_BLOCK, 2 * start)) {
            if (file.text(start, HDF5_SIGNATURE.length()).equals(HDF5_SIGNATURE)) {
                return start;
            }
        }
        return -1;
    }

    /** Lists the variables of any kind but HDF5, which {@link Hdf5File} opens. */
    public List<Variable> variables(InputFile file) {
        return switch (this) {
            case NPY -> List.of(NumpyFiles.single(file));
            case NPZ -> NumpyFiles.archive(file);
            case MAT_4 -> Mat4File.variables(file);
            case MAT_5 -> Mat5File.variables(file);
            case HDF5 -> throw new IllegalStateException("HDF5 must stay open while it is read");
        };
    }
}
