package io.sunder.estimator;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Orders talkers from the first channel's side to the last's: by their delay, or where there is none by level. */
final class Sides {
    /** Lags per window: a step of 8 microseconds. */
    private static final int GRID = 16_384;
    /** Delays that all lie within this many steps are those of microphones at one point. */
    private static final int COINCIDENT = 4;
    /** 12 ms, or 4 m. */
    private static final int REACH = 1536;

    private Sides() {}

    /** Returns the talkers' indices in order, given their spatial covariances. */
    static int[] order(HermitianRows[] shapes) {
        int[] delays = new int[shapes.length];
        double[] pans = new double[shapes.length];
        for (int n = 0; n < shapes.length; n++) {
            int last = shapes[n].size() - 1;
            double[] correlation = correlation(shapes[n].re(last, 0), shapes[n].im(last, 0));
            delays[n] = IntStream.rangeClosed(-REACH, REACH)
                    .boxed()
                    .max(Comparator.comparingDouble(lag -> Math.abs(correlation[Math.floorMod(lag, GRID)])))
                    .orElseThrow();
            // A figure of eight hears one side with its sign changed.
            double sign = Math.signum(correlation[Math.floorMod(delays[n], GRID)]);
            pans[n] = sign * Rows.sum(shapes[n].re(last, last)) / Rows.sum(shapes[n].re(0, 0));
        }
        var range = Arrays.stream(delays).summaryStatistics();
        boolean coincident = range.getMax() - range.getMin() <= COINCIDENT;
        return IntStream.range(0, shapes.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(n -> coincident ? 0 : -delays[n])
                        .thenComparingDouble(n -> pans[n]))
                .mapToInt(n -> n)
                .toArray();
    }

    /** The phase transform (Knapp and Carter, 1976). */
    private static double[] correlation(float[] re, float[] im) {
        DoubleFft fft = new DoubleFft(GRID);
        Spectrum phases = new Spectrum(fft.bins());
        for (int bin = 1; bin < re.length; bin++) {
            double size = Math.hypot(re[bin], im[bin]) + Float.MIN_NORMAL;
            phases.re()[bin] = re[bin] / size;
            phases.im()[bin] = im[bin] / size;
        }
        return fft.inverse(phases);
    }
}
