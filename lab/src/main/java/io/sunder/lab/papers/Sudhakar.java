package io.sunder.lab.papers;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.calibrate.SparseEstimator;
import io.sunder.estimate.sparse.Pair;
import io.sunder.estimate.sparse.SparseRecipe;
import io.sunder.exec.Job;
import io.sunder.lab.sheet.Curves;
import io.sunder.lab.sheet.Sheet;
import io.sunder.method.Settings;
import io.sunder.room.Scene;
import io.sunder.score.FilterSnr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** Figures 1 and 3 of Sudhakar, Arberet, Gribonval and Vandergheynst (2012): filter SNR against sparsity. */
final class Sudhakar {
    private static final int RATE = 8000;
    private static final int TAPS = 256;
    private static final double ANGLE = 0.2;
    private static final List<Integer> ORACLE_SPARSITIES = List.of(2, 10, 18, 26, 36);
    private static final List<Integer> BLIND_SPARSITIES = List.of(2, 4, 6, 10, 16);

    /** A curve's name, and its settings as "name=value ..."; K stands for the true number of non-zero taps. */
    private record Curve(String name, String settings) {
        Map<String, String> at(int nonZero) {
            Map<String, String> given = new HashMap<>();
            for (String setting :
                    settings.replace("K", Integer.toString(nonZero)).split(" ", -1)) {
                given.put(setting.split("=", -1)[0], setting.split("=", -1)[1]);
            }
            return given;
        }
    }

    private Sudhakar() {}

    static void windows(Materials materials, Sheet sheet) {
        Stream<Curve> wide = Stream.of(64, 128, 256, 512).map(frame -> published("wideband", frame, 40));
        Stream<Curve> narrow = Stream.of(1024, 2048).map(frame -> published("narrowband", frame, 40));
        sheet.add(chart(
                "Figure 1a: oracle clustering, by window",
                true,
                Stream.concat(wide, narrow).toList(),
                materials));
    }

    static void thresholds(Materials materials, Sheet sheet) {
        List<Curve> curves = Stream.of(30, 40, 50)
                .flatMap(nu -> Stream.of(published("wideband", 256, nu), published("narrowband", 2048, nu)))
                .toList();
        sheet.add(chart("Figure 1b: oracle clustering, by threshold", true, curves, materials));
    }

    /** The paper's own epsilon, on the clips and on the best sources that there can be: white noises that take turns. */
    static void spectra(Materials materials, Sheet sheet) {
        List<Curve> curves = List.of(new Curve("wideband", "fit=l1 non-zero=K epsilon=1e-5"));
        sheet.add(chart("Figure 1 with an epsilon of 1e-5", true, curves, materials));
        List<Audio> noises = new ArrayList<>();
        for (int n = 0, length = (int) (materials.seconds() * RATE); n < 3; n++) {
            float[] noise = new float[length];
            Random random = new Random(n);
            for (int i = n * length / 3; i < (n + 0.9) * length / 3; i++) {
                noise[i] = (float) random.nextGaussian();
            }
            noises.add(Audio.of(RATE, noise));
        }
        sheet.add(chart(
                "The same on white noise",
                true,
                curves,
                new Materials(
                        new Clips(noises), null, materials.mixtures(), materials.seconds(), materials.workers())));
    }

    static void search(Materials materials, Sheet sheet) {
        List<Curve> curves =
                List.of(new Curve("wideband", "fit=search"), new Curve("narrowband", "fit=search relation=narrowband"));
        sheet.add(chart("Figure 1 with Sunder's search, and the sparsity unknown", true, curves, materials));
    }

    static void blind(Materials materials, Sheet sheet) {
        List<Curve> curves = List.of(
                new Curve("Sunder's search", "fit=search"),
                new Curve("l1, debiased", "fit=l1 non-zero=K"),
                new Curve("l1", "fit=l1 no-debias=true"),
                new Curve("joint diagonalisation, oracle scale", "fit=joint-diagonalisation"),
                new Curve("GCC-PHAT", "fit=gcc-phat"));
        sheet.add(chart("Figure 3: blind clustering, beside a panned source", false, curves, materials));
    }

    /** The paper's epsilon of 1e-5 is on a scale that it does not state; here it is the threshold's error level. */
    private static Curve published(String relation, int frame, int threshold) {
        return new Curve(
                relation + ", F = " + frame + ", " + threshold + " dB",
                "fit=l1 non-zero=K relation=" + relation + " frame=" + frame + " threshold=" + threshold + " epsilon="
                        + Math.pow(10, -threshold / 20.0));
    }

    private static Curves chart(String title, boolean oracle, List<Curve> curves, Materials materials) {
        List<Integer> sparsities = oracle ? ORACLE_SPARSITIES : BLIND_SPARSITIES;
        // As in the paper, only the filters change between trials: the sources are the first clips by name.
        List<Audio> sources = materials.clips().sounds().stream()
                .limit(3)
                .map(clip -> new Clips(List.of(clip))
                        .draw(0, 1, RATE, materials.seconds())
                        .get(0))
                .toList();
        int trials = materials.mixtures();
        double[][][] snr = new double[curves.size()][sparsities.size()][trials];
        materials.workers().forEach(sparsities.size() * trials, (task, worker) -> {
            int trial = task % trials;
            int nonZero = sparsities.get(task / trials);
            Filters truth = filters(oracle, nonZero, new Random(104_729L * trial + 7919L * nonZero));
            Audio mixture =
                    Scene.of(truth, sources.subList(0, truth.sourceCount())).mixture();
            for (int c = 0; c < curves.size(); c++) {
                snr[c][task / trials][trial] = snr(oracle, curves.get(c).at(nonZero), mixture, truth);
            }
        });
        Curves chart = new Curves(title, "Non-zero taps", sparsities, "Filter SNR (dB)");
        for (int c = 0; c < curves.size(); c++) {
            chart.add(
                    curves.get(c).name,
                    Arrays.stream(snr[c])
                            .map(all -> Arrays.stream(all).sum() / trials)
                            .toList());
        }
        return chart;
    }

    private static double snr(boolean oracle, Map<String, String> settings, Audio mixture, Filters truth) {
        try {
            if (oracle) {
                SparseEstimator estimator = SparseEstimator.create();
                for (Map.Entry<String, String> setting : settings.entrySet()) {
                    estimator = estimator.with(setting.getKey(), setting.getValue());
                }
                return FilterSnr.of(truth, estimator.estimateWithOracle(mixture, truth));
            }
            List<Pair> pairs = new SparseRecipe(new Settings(settings))
                    .blind(mixture.channels(), 2, Pair.taps(truth.response(1), TAPS), Job.QUIET);
            List<String> name = List.of("echoes");
            return FilterSnr.of(
                    Filters.of(name, List.of(truth.response(1))), Pair.filters(name, pairs.subList(1, 2), RATE));
        } catch (InputException neverAlone) {
            return 0;
        }
    }

    private static Filters filters(boolean oracle, int nonZero, Random random) {
        if (oracle) {
            return Filters.of(
                    List.of("1", "2", "3"),
                    Stream.generate(() -> echoes(nonZero, random)).limit(3).toList());
        }
        Audio panned = Audio.of(RATE, new float[] {(float) Math.cos(ANGLE)}, new float[] {(float) Math.sin(ANGLE)});
        return Filters.of(List.of("panned", "echoes"), List.of(panned, echoes(nonZero, random)));
    }

    /** Section 5.3.2: Gaussian taps, largest first, in the middle half; the first filter then starts with a 1 at L / 2. */
    private static Audio echoes(int nonZero, Random random) {
        float[][] taps = new float[2][TAPS];
        int shift = 0;
        for (int m = 0; m < 2; m++) {
            int[] places = random.ints(TAPS / 4 + 1, 3 * TAPS / 4)
                    .distinct()
                    .limit(nonZero / 2)
                    .sorted()
                    .toArray();
            List<Double> values = new ArrayList<>(
                    Stream.generate(random::nextGaussian).limit(places.length).toList());
            values.sort((a, b) -> Double.compare(Math.abs(b), Math.abs(a)));
            shift = m == 0 ? TAPS / 2 - places[0] : shift;
            for (int i = 0; i < places.length; i++) {
                taps[m][places[i] + shift] = (float) (values.get(i) / (m == 0 ? values.get(0) : 1));
            }
        }
        return Audio.of(RATE, taps);
    }
}
