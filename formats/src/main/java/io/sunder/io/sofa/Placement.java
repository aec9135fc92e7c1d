package io.sunder.io.sofa;

import static io.sunder.linalg.Vectors.dot;

import io.sunder.audio.InputException;
import io.sunder.io.array.Hdf5File;
import io.sunder.io.array.Variable;
import io.sunder.io.file.InputFile;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Where the sources of a SOFA file stand as the listener faces them. Vectors are x (ahead), y (left), z (up). */
final class Placement {
    private static final double[] ORIGIN = {0, 0, 0};
    private static final double[] AHEAD = {1, 0, 0};
    private static final double[] UP = {0, 0, 1};

    private final InputFile file;
    private final Hdf5File hdf;
    private final int measurements;
    private final int emitters;

    Placement(InputFile file, Hdf5File hdf, int measurements, int emitters) {
        this.file = file;
        this.hdf = hdf;
        this.measurements = measurements;
        this.emitters = emitters;
    }

    /** Returns [position][x, y, z], where a position counts emitters within measurements. */
    double[][] relativeToListener() {
        if (hdf.variable("SourcePosition").isEmpty()) {
            throw file.fault(
                    "does not say where its sources stand; pick them by number with FilterReader.withPositions.");
        }
        IntFunction<double[]> source = places("SourcePosition");
        IntFunction<double[]> listener = places("ListenerPosition");
        IntFunction<double[][]> listenerAxes = axes("Listener");
        double[][] emitted = emitterOffsets();
        double[][] relative = new double[measurements * emitters][3];
        for (int p = 0; p < relative.length; p++) {
            int m = p / emitters;
            double[] offset = plus(plus(source.apply(m), 1, emitted[p]), -1, listener.apply(m));
            double[][] axes = listenerAxes.apply(m);
            for (int axis = 0; axis < 3; axis++) {
                relative[p][axis] = dot(offset, axes[axis]);
            }
            if (!Double.isFinite(dot(relative[p], relative[p]))) {
                throw file.damaged("position " + (p + 1) + " has no finite place or orientation");
            }
        }
        return relative;
    }

    /** Returns the listener's pose for each position. */
    List<Pose> poses() {
        IntFunction<double[]> listener = places("ListenerPosition");
        IntFunction<double[][]> listenerAxes = axes("Listener");
        return IntStream.range(0, measurements * emitters)
                .mapToObj(p -> Pose.of(listener.apply(p / emitters), listenerAxes.apply(p / emitters)))
                .toList();
    }

    /**
     * Returns [position][x, y, z] from the source to its emitter, which is stored as (1 or E) x 3 x (1 or M) in the
     * source's own axes. Several emitters that share a response, as in the type FIR, count as one at their centre.
     */
    private double[][] emitterOffsets() {
        double[][] offsets = new double[measurements * emitters][3];
        Variable variable = hdf.variable("EmitterPosition")
                .filter(found -> found.count() > 0)
                .orElse(null);
        IntToDoubleFunction values =
                variable == null ? index -> 0 : variable.loader().get();
        if (variable == null
                || IntStream.range(0, (int) variable.count()).allMatch(i -> values.applyAsDouble(i) == 0)) {
            return offsets;
        }
        int[] shape = variable.shape();
        int poses = shape.length > 2 ? shape[2] : 1;
        int stored = (int) (variable.count() / 3 / poses);
        boolean fits = (poses == 1 || poses == measurements) && (stored == 1 || emitters == 1 || stored == emitters);
        if (!fits
                || shape.length == 0
                || shape[Math.min(1, shape.length - 1)] != 3
                || (shape.length < 3 && stored > emitters)) {
            throw misfit(variable);
        }
        boolean spherical = isSpherical("EmitterPosition");
        IntFunction<double[][]> sourceAxes = axes("Source");
        int sharing = emitters == 1 ? stored : 1;
        for (int p = 0; p < offsets.length; p++) {
            double[][] axes = sourceAxes.apply(p / emitters);
            for (int e = 0; e < sharing; e++) {
                int first = (p % emitters + e) % stored * 3 * poses + p / emitters % poses;
                double[] local = cartesian(triple(values, first, poses), spherical);
                for (int axis = 0; axis < 3; axis++) {
                    offsets[p] = plus(offsets[p], local[axis] / sharing, axes[axis]);
                }
            }
        }
        return offsets;
    }

    /**
     * Returns x, y and z of the listener or the source, by measurement. Up is given in the coordinates of View, but the
     * SOFA Toolbox leaves its default of 0, 0, 1 beside spherical views, and gives those a radius of 0.
     */
    private IntFunction<double[][]> axes(String object) {
        IntFunction<double[]> views = triples(object + "View", ORIGIN);
        IntFunction<double[]> ups = triples(object + "Up", UP);
        boolean spherical = isSpherical(object + "View");
        boolean sphericalUp = hdf.text(object + "Up", "Type").isEmpty() ? spherical : isSpherical(object + "Up");
        return measurement -> {
            double[] view = views.apply(measurement);
            double[] up = ups.apply(measurement);
            double[] ahead = spherical ? toward(view[0], view[1]) : dot(view, view) == 0 ? AHEAD : unit(view);
            double[] unrolled = spherical ? toward(view[0], view[1] + 90) : unrolled(ahead);
            boolean unset = up[0] == 0 && up[1] == 0 && (sphericalUp || (spherical && up[2] >= 0));
            double[] given = unset ? unrolled : sphericalUp ? toward(up[0], up[1]) : up;
            double[] upright = plus(given, -dot(given, ahead), ahead);
            double[] z = dot(upright, upright) > 1e-12 * dot(given, given) ? unit(upright) : unrolled;
            double[] y = {
                z[1] * ahead[2] - z[2] * ahead[1], z[2] * ahead[0] - z[0] * ahead[2], z[0] * ahead[1] - z[1] * ahead[0]
            };
            return new double[][] {ahead, y, z};
        };
    }

    /** Returns the top of a head that looks along {@code view} and is not tilted sideways. */
    private static double[] unrolled(double[] view) {
        Direction direction = Direction.of(view);
        return toward(direction.azimuth(), direction.elevation() + 90);
    }

    private IntFunction<double[]> places(String name) {
        IntFunction<double[]> triples = triples(name, ORIGIN);
        boolean spherical = isSpherical(name);
        return measurement -> cartesian(triples.apply(measurement), spherical);
    }

    /** Reads what is stored as (1 or M) x 3, by measurement. */
    private IntFunction<double[]> triples(String name, double[] fallback) {
        Variable variable =
                hdf.variable(name).filter(found -> found.count() > 0).orElse(null);
        if (variable == null) {
            return measurement -> fallback;
        }
        if (variable.count() != 3 && variable.count() != 3.0 * measurements) {
            throw misfit(variable);
        }
        IntToDoubleFunction values = variable.loader().get();
        return measurement -> triple(values, variable.count() == 3 ? 0 : 3 * measurement, 1);
    }

    private InputException misfit(Variable variable) {
        return file.damaged(variable.describe() + " does not fit its " + measurements + " measurements");
    }

    private boolean isSpherical(String name) {
        return hdf.text(name, "Type").toLowerCase(Locale.ROOT).startsWith("spherical");
    }

    private static double[] triple(IntToDoubleFunction values, int first, int step) {
        return new double[] {
            values.applyAsDouble(first), values.applyAsDouble(first + step), values.applyAsDouble(first + 2 * step)
        };
    }

    private static double[] cartesian(double[] triple, boolean spherical) {
        return spherical ? plus(ORIGIN, triple[2], toward(triple[0], triple[1])) : triple;
    }

    /** Returns the unit vector of a direction in degrees. */
    static double[] toward(double azimuth, double elevation) {
        double level = Math.cos(Math.toRadians(elevation));
        return new double[] {
            level * Math.cos(Math.toRadians(azimuth)),
            level * Math.sin(Math.toRadians(azimuth)),
            Math.sin(Math.toRadians(elevation))
        };
    }

    private static double[] plus(double[] a, double factor, double[] b) {
        return new double[] {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
    }

    private static double[] unit(double[] a) {
        return plus(ORIGIN, 1 / Math.sqrt(dot(a, a)), a);
    }
}
