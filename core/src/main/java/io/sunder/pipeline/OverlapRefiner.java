package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Track;
import io.sunder.exact.Reestimation;
import io.sunder.exec.Job;
import io.sunder.finish.CandidateEstimates;
import io.sunder.finish.Finish;
import io.sunder.linalg.Rows;
import io.sunder.linalg.Vectors;
import io.sunder.method.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Gives exact convolution a say in the passages of a conversation where people talk over each other. It is far cleaner
 * than covariances while they keep still, and far worse when they move. So it counts for much where the two nearly agree,
 * and for little where they do not. Where one talker is alone the covariances are right, so a difference there is its error.
 */
record OverlapRefiner(Filters sources, Settings settings) implements Refiner {
    /** Heads keep still for about this long. */
    static final double PASSAGE_SECONDS = 16;

    private static final double LEAST_SECONDS = 4;
    private static final double STEP_SECONDS = 0.25;

    /** A talker is heard in a step if it has this share of all talkers' energy there. */
    private static final double HEARD = 0.02;

    /** It costs ten times what covariances do, so this share of a passage's talk must be overlap. */
    private static final double LEAST_OVERLAP = 0.5;

    /** Less will do at the best effort, and in a recording of one passage, where covariances have little to learn from. */
    private static final double LEAST_OVERLAP_IF_CHEAP = 0.2;

    /** The difference between the two in overlap, as a share of the sound, that halves its weight. */
    private static final double HALVING_DIFFERENCE = 0.085;

    private static final double LEAST_WEIGHT = 0.15;

    @Override
    public long bytes(int length) {
        int longest = (int) Math.min(length, PASSAGE_SECONDS * sources.sampleRate());
        int talkers = Math.min(sources.sourceCount(), sources.microphoneCount());
        return CandidateEstimates.bytes(talkers, sources.microphoneCount(), longest, sources.sampleRate());
    }

    @Override
    public double cost() {
        return 0.5;
    }

    @Override
    public void refine(Block block, Map<Track, Audio> tracks, Job job) {
        if (block.present().size() < block.samples().channelCount()) {
            return;
        }
        List<Audio> images = Refiner.images(tracks);
        int count = (int) Math.ceil(block.samples().seconds() / PASSAGE_SECONDS);
        int length = block.samples().length() / count;
        boolean changed = false;
        for (int i = 0; i < count && length >= LEAST_SECONDS * sources.sampleRate(); i++) {
            changed |= new Passage(block.samples(), images, i * length, length)
                    .refine(job.stage((double) i / count, (i + 1.0) / count));
        }
        if (changed) {
            tracks.put(
                    Track.RESIDUAL,
                    block.less(images.stream().map(Audio::channels).toArray(float[][][]::new)));
        }
    }

    private final class Passage {
        private final Audio block;
        private final int start;
        private final int length;
        private final int step = (int) (STEP_SECONDS * sources.sampleRate());

        /** The whole images of those who are heard in it, and their energies, as [talker][step]. */
        private final List<Audio> images = new ArrayList<>();

        private final List<double[]> energies = new ArrayList<>();
        private final double[] totals;
        private final int[] heard;

        Passage(Audio block, List<Audio> all, int start, int length) {
            this.block = block;
            this.start = start;
            this.length = length;
            totals = new double[(length + step - 1) / step];
            heard = new int[totals.length];
            for (Audio image : all) {
                double[] own = energies(image.channels(), start);
                if (Arrays.stream(own).sum() > 0) {
                    images.add(image);
                    energies.add(own);
                    Vectors.addScaled(totals, 1, own);
                }
            }
            Arrays.setAll(heard, k -> (int)
                    energies.stream().filter(own -> own[k] > HEARD * totals[k]).count());
        }

        private double[] energies(float[][] image, int offset) {
            double[] sums = new double[totals.length];
            for (float[] channel : image) {
                Arrays.setAll(
                        sums,
                        k -> sums[k]
                                + Rows.dot(
                                        channel,
                                        channel,
                                        offset + k * step,
                                        offset + Math.min(length, (k + 1) * step)));
            }
            return sums;
        }

        private double sum(double[] values, boolean overlap) {
            return IntStream.range(0, heard.length)
                    .filter(k -> overlap ? heard[k] > 1 : heard[k] == 1)
                    .mapToDouble(k -> values[k])
                    .sum();
        }

        boolean refine(Job job) {
            Settings.Effort effort = settings.get(Settings.EFFORT, Settings.Effort.NORMAL);
            boolean best = effort == Settings.Effort.BEST;
            long together = Arrays.stream(heard).filter(count -> count > 1).count();
            long talk = Arrays.stream(heard).filter(count -> count > 0).count();
            if (!Reestimation.suits(images.size(), block.channelCount())
                    || together <= (best || length == block.length() ? LEAST_OVERLAP_IF_CHEAP : LEAST_OVERLAP) * talk) {
                return false;
            }
            Audio mixture = block.read(start, length);
            float[][][] rough = images.stream()
                    .map(image -> image.read(start, length).channels())
                    .toArray(float[][][]::new);
            float[][][] exact = Reestimation.of(mixture, rough, settings, job.stage(0, 0.7));
            double weight = weight(rough, exact);
            if (!(weight > LEAST_WEIGHT)) {
                return false;
            }
            if (effort != Settings.Effort.FAST) {
                Finish.apply(mixture, exact, FusionRefiner.ROUNDS, job.stage(0.7, 1));
            }
            IntStream.range(0, exact.length).forEach(n -> blend(n, exact[n], weight));
            return true;
        }

        private double weight(float[][][] rough, float[][][] exact) {
            double[] differences = new double[totals.length];
            for (int n = 0; n < rough.length; n++) {
                float[][] difference = new float[rough[n].length][length];
                for (int m = 0; m < difference.length; m++) {
                    Rows.combine(difference[m], 1, rough[n][m], -1, exact[n][m]);
                }
                Vectors.addScaled(differences, 1, energies(difference, 0));
            }
            double inOverlap = sum(differences, true) / sum(totals, true);
            double alone = sum(differences, false) / (sum(totals, false) + Double.MIN_NORMAL);
            return 1 / (1 + Math.pow(inOverlap / HALVING_DIFFERENCE, 2)) / (1 + Math.pow(alone / inOverlap, 2));
        }

        /** The weight fades at the passage's ends, and wherever the overlap or the talker's own turn ends. */
        private void blend(int talker, float[][] exact, double weight) {
            float[] edges = new float[totals.length + 1];
            double[] own = energies.get(talker);
            for (int k = 0; k < edges.length; k++) {
                int before = Math.max(0, k - 1), after = Math.min(totals.length - 1, k);
                boolean cut = (k == 0 && start > 0) || (k == totals.length && start + 2 * length <= block.length());
                boolean wanted = Math.max(heard[before], heard[after]) > 1 && own[before] > 0 && own[after] > 0;
                edges[k] = wanted && !cut ? (float) weight : 0;
            }
            for (int m = 0; m < exact.length; m++) {
                float[] image = images.get(talker).channel(m);
                for (int i = 0; i < length; i++) {
                    int k = i / step;
                    float share = edges[k] + (edges[k + 1] - edges[k]) * (i - k * step) / step;
                    image[start + i] += share * (exact[m][i] - image[start + i]);
                }
            }
        }
    }
}
