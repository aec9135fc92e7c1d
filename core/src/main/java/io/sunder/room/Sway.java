package io.sunder.room;

import io.sunder.dsp.Convolution;
import io.sunder.dsp.Energy;
import io.sunder.exec.Job;
import io.sunder.linalg.Rows;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleFunction;

/**
 * The slow movement of a seated talker's head about its place, as a sum of sinusoids of random rates and phases. It
 * moves half as far in height as along the floor, and turns as it moves.
 */
final class Sway {
    /** No sum of the sinusoids passes this many times their root mean square. */
    static final double FARTHEST = 4;

    private static final int WAVES = 8;
    private static final double SLOWEST_HZ = 0.02;
    private static final double FASTEST_HZ = 0.3;
    private static final double DEGREES_PER_METRE = 400;
    /** The responses are renewed this often; a head moves a few millimetres in that time. */
    private static final double STEP_SECONDS = 0.125;

    private static final int STEPS_PER_BATCH = 16;

    private final double metres;
    /** [x, y, z or turn][wave]. */
    private final double[][] rates = new double[4][WAVES];

    private final double[][] phases = new double[4][WAVES];

    /** Sways by {@code metres} root mean square along each level axis. */
    Sway(double metres, Random random) {
        this.metres = metres;
        for (int axis = 0; axis < rates.length; axis++) {
            Arrays.setAll(rates[axis], k -> 2 * Math.PI * random.nextDouble(SLOWEST_HZ, FASTEST_HZ));
            Arrays.setAll(phases[axis], k -> random.nextDouble(2 * Math.PI));
        }
    }

    Pose about(Pose rest, double seconds) {
        return rest.shifted(
                shift(0, seconds), shift(1, seconds), shift(2, seconds) / 2, DEGREES_PER_METRE * shift(3, seconds));
    }

    private double shift(int axis, double seconds) {
        double sum = 0;
        for (int k = 0; k < WAVES; k++) {
            sum += Math.sin(rates[axis][k] * seconds + phases[axis][k]);
        }
        return metres * Math.sqrt(2.0 / WAVES) * sum;
    }

    /** Adds to {@code image}, [channel][sample], overlapping pieces of a sound, each through the responses of its time. */
    static void play(float[] dry, int rate, DoubleFunction<float[][]> responses, float[][] image, Job job) {
        int step = (int) (STEP_SECONDS * rate), steps = dry.length / step + 2;
        for (int done = 0; done < steps; done += STEPS_PER_BATCH) {
            int first = done;
            float[][][] heard = new float[Math.min(STEPS_PER_BATCH, steps - done)][0][];
            job.workers().forEach(heard.length, (i, worker) -> {
                float[] piece = piece(dry, (first + i - 1) * step, step);
                if (Energy.of(piece) > 0) {
                    heard[i] = Convolution.full(piece, responses.apply((double) (first + i) * step / rate));
                }
            });
            for (int i = 0; i < heard.length; i++) {
                for (int m = 0; m < heard[i].length; m++) {
                    Rows.addAt(image[m], (first + i - 1) * step, heard[i][m]);
                }
            }
            job.reached((double) (first + heard.length) / steps);
        }
    }

    private static float[] piece(float[] dry, int start, int step) {
        float[] piece = new float[2 * step];
        for (int i = Math.max(0, -start); i < Math.min(piece.length, dry.length - start); i++) {
            piece[i] = dry[start + i] * (1 - Math.abs(i - step) / (float) step);
        }
        return piece;
    }
}
