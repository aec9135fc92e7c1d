package io.sunder.io.array;

import io.jhdf.HdfFile;
import io.jhdf.Superblock;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.sunder.audio.InputException;
import io.sunder.io.file.Faults;
import io.sunder.io.file.InputFile;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The one way to jHDF, so that no other format loads it. It checks sizes before the library allocates them,
 * follows no link to another file, and turns the library's failures into messages. It lives as long as its file.
 */
public final class Hdf5File {
    private static final int MAX_DEPTH = 4;
    /** Deflate shrinks data by 1032 at most. */
    private static final int MAX_COMPRESSION = 1100;

    private static final Set<String> MATLAB_NUMBERS =
            Set.of("double", "single", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64");

    private final InputFile file;
    private final HdfFile root;

    public Hdf5File(InputFile file) {
        this.file = file;
        this.root = guarded(() -> open(file));
        long promised = root.getHdfBackingStorage().getSuperblock().getEndOfFileAddress();
        if (promised > root.getHdfBackingStorage().size()) {
            throw file.truncated("its header promises " + promised + " bytes but it has " + file.size());
        }
    }

    /** From a channel jHDF allocates whatever length a header states; from a mapping it slices, within the file. */
    private static HdfFile open(InputFile file) {
        if (file.size() > Integer.MAX_VALUE) {
            return new HdfFile(file.channel());
        }
        try {
            // A user block that was put in front afterwards is not counted in the file's own addresses.
            long start = ArrayFormat.hdf5Start(file);
            long added =
                    start - Superblock.readSuperblock(file.channel(), start).getBaseAddressByte();
            return HdfFile.fromByteBuffer(
                    file.channel().map(FileChannel.MapMode.READ_ONLY, added, file.size() - added));
        } catch (IOException e) {
            throw Faults.unreadable(file.path(), e);
        }
    }

    /** Lists the datasets, with those in groups. */
    public List<Variable> variables() {
        List<Variable> variables = new ArrayList<>();
        return guarded(() -> collect(root, "", 0, variables));
    }

    /** Returns a dataset at the top. */
    public Optional<Variable> variable(String name) {
        return guarded(() -> dataset(name).map(dataset -> variable(name, dataset)));
    }

    /** Returns a text attribute of a dataset at the top, or of the file if {@code dataset} is empty; "" if none. */
    public String text(String dataset, String attribute) {
        return guarded(() -> dataset.isEmpty()
                ? text(root, attribute)
                : dataset(dataset).map(node -> text(node, attribute)).orElse(""));
    }

    /** Returns the values under one value of the first index, without loading the others. */
    public IntToDoubleFunction row(String name, int row) {
        return guarded(() -> {
            Dataset dataset = checked(dataset(name).orElseThrow());
            int[] shape = dataset.getDimensions().clone();
            long[] offset = new long[shape.length];
            offset[0] = row;
            shape[0] = 1;
            file.checkFits(Variable.count(shape) * Double.BYTES);
            double[] values = new double[(int) Variable.count(shape)];
            flatten(dataset.getData(offset, shape), values, 0);
            return index -> values[index];
        });
    }

    private Optional<Dataset> dataset(String name) {
        Node node = root.getChildren().get(name);
        return node instanceof Dataset dataset && !node.isLink() ? Optional.of(corrected(dataset)) : Optional.empty();
    }

    private Dataset corrected(Dataset dataset) {
        return GrowableDataset.corrected(dataset, root.getHdfBackingStorage());
    }

    private List<Variable> collect(Group group, String prefix, int depth, List<Variable> variables) {
        for (Node node : group) {
            String name = prefix + node.getName();
            if (node.isLink() || name.startsWith("#")) {
                continue; // MATLAB keeps the contents of cells under #refs#.
            }
            if (node instanceof Dataset dataset) {
                variables.add(variable(name, corrected(dataset)));
            } else if (node.getAttribute("MATLAB_sparse") != null) {
                variables.add(Variable.other(name, "sparse"));
            } else if (node instanceof Group inner && depth < MAX_DEPTH) {
                collect(inner, name + ".", depth + 1, variables);
            }
        }
        return variables;
    }

    private Variable variable(String name, Dataset dataset) {
        String matlabClass = text(dataset, "MATLAB_class");
        boolean matlab = !matlabClass.isEmpty();
        if (dataset.isCompound()) {
            return Variable.other(name, "complex or records");
        }
        if (dataset.isEmpty() || dataset.getAttribute("MATLAB_empty") != null) {
            return Variable.other(name, "empty");
        }
        Class<?> type = dataset.getJavaType();
        boolean numeric = (type.isPrimitive() && type != boolean.class) || Number.class.isAssignableFrom(type);
        if (matlab ? !MATLAB_NUMBERS.contains(matlabClass) : !numeric) {
            return Variable.other(name, matlab ? matlabClass : "not numbers");
        }
        // MATLAB stores its column-major arrays under the reversed shape.
        int[] stored = dataset.getDimensions();
        int[] shape = IntStream.range(0, stored.length)
                .map(axis -> stored[matlab ? stored.length - 1 - axis : axis])
                .toArray();
        return new Variable(name, "", shape, matlab, () -> guarded(() -> load(checked(dataset))));
    }

    private IntToDoubleFunction load(Dataset dataset) {
        double count = Variable.count(dataset.getDimensions());
        file.checkFits(count * Double.BYTES);
        Object flat = dataset.getDataFlat();
        double[] values = flat instanceof double[] doubles ? doubles : new double[(int) count];
        if (!(flat instanceof double[])) {
            flatten(flat, values, 0);
        }
        return index -> values[index];
    }

    /** Refuses a dataset at the top whose shape its stored bytes cannot fill. */
    public void checkShape(String name) {
        guarded(() -> checked(dataset(name).orElseThrow()));
    }

    private Dataset checked(Dataset dataset) {
        double most = (double) MAX_COMPRESSION * Math.min(file.size(), dataset.getStorageInBytes());
        double chunk = dataset instanceof ChunkedDataset chunked ? Variable.count(chunked.getChunkDimensions()) : 0;
        double values = Math.max(chunk, Variable.count(dataset.getDimensions()));
        if (!(values * dataset.getDataType().getSize() <= most)) {
            throw file.damaged("'" + dataset.getName() + "' is larger than its stored bytes can hold");
        }
        return dataset;
    }

    private static int flatten(Object data, double[] into, int at) {
        if (data instanceof Number number) {
            into[at] = number.doubleValue();
            return at + 1;
        }
        int next = at;
        for (int i = 0; i < Array.getLength(data); i++) {
            next = flatten(Array.get(data, i), into, next);
        }
        return next;
    }

    private static String text(Node node, String name) {
        Attribute attribute = node.getAttribute(name);
        Object value = attribute == null || attribute.isEmpty() ? "" : attribute.getData();
        return (value instanceof String[] parts ? String.join("", parts) : String.valueOf(value)).strip();
    }

    private <T> T guarded(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            Faults.checkInterrupt(file.path());
            throw new InputException(
                    file.path() + " is truncated, damaged, or uses a feature of HDF5 that cannot be read ("
                            + e.getMessage() + "); copy or export it again.",
                    e);
        }
    }
}
