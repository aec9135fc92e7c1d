package io.sunder.io.sofa;

import static io.sunder.linalg.Vectors.dot;

import io.sunder.io.array.Hdf5File;
import io.sunder.io.array.Variable;
import io.sunder.io.file.InputFile;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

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
    double[][] relativeToListener(boolean withEmitters) {
        if (hdf.variable("SourcePosition").isEmpty()) {
            throw file.fault(
                    "does not say where its sources stand; pick them by number with FilterReader.withPositions.");
        }
        IntFunction<double[]> source = vectors("SourcePosition", "SourcePosition", ORIGIN);
        IntFunction<double[]> listener = vectors("ListenerPosition", "ListenerPosition", ORIGIN);
        IntFunction<double[]> emitter =
                withEmitters ? vectors("EmitterPosition", "EmitterPosition", ORIGIN) : p -> ORIGIN;
        IntFunction<double[][]> sourceAxes = withEmitters ? axes("Source") : p -> axes(AHEAD, UP);
        IntFunction<double[][]> listenerAxes = axes("Listener");
        double[][] relative = new double[measurements * emitters][3];
        for (int p = 0; p < relative.length; p++) {
            double[] offset = plus(source.apply(p), -1, listener.apply(p));
            for (int axis = 0; axis < 3; axis++) {
                offset = plus(offset, emitter.apply(p)[axis], sourceAxes.apply(p)[axis]);
            }
            for (int axis = 0; axis < 3; axis++) {
                relative[p][axis] = dot(offset, listenerAxes.apply(p)[axis]);
            }
            if (!Double.isFinite(dot(relative[p], relative[p]))) {
                throw file.damaged("position " + (p + 1) + " has no finite place or orientation");
            }
        }
        return relative;
    }

    /** An Up vector is given in the coordinates of its View. */
    private IntFunction<double[][]> axes(String object) {
        IntFunction<double[]> view = vectors(object + "View", object + "View", AHEAD);
        IntFunction<double[]> up = vectors(object + "Up", object + "View", UP);
        return position -> axes(view.apply(position), up.apply(position));
    }

    private static double[][] axes(double[] view, double[] up) {
        double[] x = unit(view);
        double[] upright = plus(up, -dot(up, x), x);
        // Files that turn the view to spherical coordinates often leave Up as 0, 0, 1, which then lies along it.
        double[] z = unit(dot(upright, upright) > 1e-12 * dot(up, up) ? upright : plus(UP, -x[2], x));
        double[] y = {z[1] * x[2] - z[2] * x[1], z[2] * x[0] - z[0] * x[2], z[0] * x[1] - z[1] * x[0]};
        return new double[][] {x, y, z};
    }

    /** Reads vectors that are stored as (1 or M) x 3, or for emitters as E x 3 x (1 or M). */
    private IntFunction<double[]> vectors(String name, String typed, double[] fallback) {
        Variable variable =
                hdf.variable(name).filter(found -> found.count() > 0).orElse(null);
        if (variable == null) {
            return position -> fallback;
        }
        int[] shape = variable.shape();
        boolean perEmitter = name.startsWith("Emitter");
        int stored = !perEmitter ? (int) (variable.count() / 3) : shape.length > 2 ? shape[2] : 1;
        if ((stored != 1 && stored != measurements) || variable.count() != 3.0 * stored * (perEmitter ? emitters : 1)) {
            throw file.damaged(variable.describe() + " does not fit its " + measurements + " measurements");
        }
        IntToDoubleFunction values = variable.loader().get();
        boolean spherical = hdf.text(typed, "Type").toLowerCase(Locale.ROOT).startsWith("spherical");
        return position -> {
            int measurement = stored == 1 ? 0 : position / emitters;
            int first = perEmitter ? position % emitters * 3 * stored + measurement : 3 * measurement;
            int step = perEmitter ? stored : 1;
            double a = values.applyAsDouble(first);
            double b = values.applyAsDouble(first + step);
            double c = values.applyAsDouble(first + 2 * step);
            return spherical ? plus(ORIGIN, c, toward(a, b)) : new double[] {a, b, c};
        };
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
