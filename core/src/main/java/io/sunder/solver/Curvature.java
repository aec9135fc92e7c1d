package io.sunder.solver;

import io.sunder.exec.Workers;
import io.sunder.mixing.Mixing;
import java.util.SplittableRandom;

/** The operator T*T of a mixing model, as the change of its gradient, and its largest eigenvalue. */
public final class Curvature {
    private static final int MOST_ITERATIONS = 200;
    private static final double TOLERANCE = 1e-4;
    /** Power iteration approaches from below, and a step that is too long diverges. */
    private static final double MARGIN = 1.05;

    private final Mixing mixing;
    private final Planes planes;
    private final float[][] atZero;
    private final double size;

    /** Serves the mixture that the model observes now. */
    public Curvature(Mixing mixing, Workers workers) {
        this.mixing = mixing;
        planes = new Planes(workers);
        atZero = mixing.newCoefficients();
        mixing.gradient(mixing.newCoefficients(), atZero);
        double norm = Math.sqrt(planes.dot(atZero, atZero)) / mixing.lipschitz();
        size = norm > 0 ? norm : 1;
    }

    /** Sets {@code out} to T*T times a direction that is not zero; the two must be different arrays. */
    void apply(float[][] direction, float[][] out, float[][] scratch) {
        // At the size of the data, the difference loses no precision.
        double scale = size / Math.sqrt(planes.dot(direction, direction));
        planes.combine(scratch, scale, direction, 0, direction);
        mixing.gradient(scratch, out);
        planes.combine(out, 1 / scale, out, -1 / scale, atZero);
    }

    /** Returns the Lipschitz constant by power iteration, stopped when it grows by less than 0.01%. */
    public double largest() {
        float[][] vector = mixing.newCoefficients(),
                image = mixing.newCoefficients(),
                scratch = mixing.newCoefficients();
        SplittableRandom random = new SplittableRandom(1);
        for (float[] plane : image) {
            for (int i = 0; i < plane.length; i++) {
                plane[i] = (float) random.nextDouble(-1, 1);
            }
        }
        double norm = Math.sqrt(planes.dot(image, image)), last = 0;
        for (int i = 0; i < MOST_ITERATIONS && norm > 0 && Math.abs(norm - last) > TOLERANCE * norm; i++) {
            planes.combine(vector, 1 / norm, image, 0, image);
            apply(vector, image, scratch);
            last = norm;
            norm = Math.sqrt(planes.dot(image, image));
        }
        return norm > 0 ? Math.min(MARGIN * norm, mixing.lipschitz()) : mixing.lipschitz();
    }
}
