package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.dsp.Convolution;
import io.sunder.dsp.Energy;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.method.Estimate;
import io.sunder.method.FilterMethod;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Turns one block of a mixture into its tracks: screens and scales it, runs the method, and undoes the scaling. */
public final class BlockSeparator {
    private final Task task;
    private final Filters filters;
    private final int length;
    private final Workers workers;
    private Prepared prepared;

    /** The method, ready for some of the microphones, with their filters divided by {@code gain}. */
    private record Prepared(List<Integer> microphones, double gain, FilterMethod.BlockSolver solver) {}

    /** Prepares for blocks of {@code length} samples. */
    public BlockSeparator(Task task, int length, Workers workers) {
        this.task = task;
        this.filters = task.filters();
        this.length = length;
        this.workers = workers;
        prepared = prepare(IntStream.range(0, filters.microphoneCount()).boxed().toList());
    }

    private Prepared prepare(List<Integer> microphones) {
        double energy = 0;
        for (int n = 0; n < filters.sourceCount(); n++) {
            for (int m : microphones) {
                energy += Energy.of(filters.taps(m, n));
            }
        }
        double gain = Math.sqrt(energy / (filters.sourceCount() * microphones.size()));
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < filters.sourceCount(); n++) {
            float[][] taps = new float[microphones.size()][];
            for (int i = 0; i < taps.length; i++) {
                taps[i] = filters.taps(microphones.get(i), n).clone();
                Screening.scale(taps[i], 1 / gain);
            }
            responses.add(Audio.of(filters.sampleRate(), taps));
        }
        Filters scaled = Filters.of(filters.names(), responses).withLead(filters.lead());
        return new Prepared(
                microphones, gain, task.method().prepare(scaled, Math.max(1, length), task.settings(), workers));
    }

    /** Returns the block's tracks by name, in order. */
    public Map<String, Audio> separate(Audio block, Job job) {
        Screening screened = Screening.of(block, filters, job.listener());
        Estimate estimate = screened.level() == 0 ? silence() : solve(screened, job);
        double level = screened.level() / prepared.gain();
        Map<String, Audio> tracks = new LinkedHashMap<>();
        float[][][] images = task.images() || task.residual() ? images(estimate, screened) : new float[0][][];
        for (int n = 0; n < filters.sourceCount(); n++) {
            float[][] track = task.images() ? images[n] : dry(estimate.sources()[n], estimate.past(), level);
            tracks.put(filters.names().get(n), Audio.of(filters.sampleRate(), track));
        }
        for (String layer : estimate.layers().keySet().stream().sorted().toList()) {
            float[][] parts = estimate.layers().getOrDefault(layer, estimate.sources());
            for (int n = 0; n < parts.length; n++) {
                float[][] track = task.images()
                        ? image(parts[n], estimate.past(), n, level)
                        : dry(parts[n], estimate.past(), level);
                tracks.put(filters.names().get(n) + "-" + layer, Audio.of(filters.sampleRate(), track));
            }
        }
        if (task.residual()) {
            tracks.put(Task.RESIDUAL, residual(block, images));
        }
        return tracks;
    }

    private Estimate solve(Screening screened, Job job) {
        if (!screened.microphones().equals(prepared.microphones())) {
            prepared = prepare(screened.microphones());
        }
        return prepared.solver().solve(screened.samples(), job);
    }

    private Estimate silence() {
        float[][] sources = new float[filters.sourceCount()][length + 1];
        Map<String, float[][]> layers = new LinkedHashMap<>();
        task.method().layers(task.settings()).forEach(layer -> layers.put(layer, sources));
        return new Estimate(sources, 1, null, layers);
    }

    /** The method took the filters as causal, so what it found comes earlier than the source by their lead. */
    private float[][] dry(float[] source, int past, double level) {
        float[] track = new float[length];
        int from = past - filters.lead();
        for (int i = Math.max(0, -from); i < length; i++) {
            track[i] = (float) (source[from + i] * level);
        }
        return new float[][] {track};
    }

    private float[][][] images(Estimate estimate, Screening screened) {
        float[][][] own = estimate.images();
        if (own != null && screened.microphones().size() == filters.microphoneCount()) {
            Arrays.stream(own).flatMap(Arrays::stream).forEach(image -> Screening.scale(image, screened.level()));
            return own;
        }
        float[][][] images = new float[filters.sourceCount()][][];
        double level = screened.level() / prepared.gain();
        workers.forEach(
                images.length, (n, worker) -> images[n] = image(estimate.sources()[n], estimate.past(), n, level));
        return images;
    }

    private float[][] image(float[] source, int past, int n, double level) {
        float[][] image = Convolution.full(source, filters.response(n).channels());
        for (int m = 0; m < image.length; m++) {
            image[m] = Arrays.copyOfRange(image[m], past, past + length);
            Screening.scale(image[m], level);
        }
        return image;
    }

    static Audio residual(Audio block, float[][][] images) {
        int length = block.length();
        Audio rest = block.read(0, length);
        for (float[][] image : images) {
            for (int m = 0; m < image.length; m++) {
                float[] channel = rest.channel(m);
                for (int i = 0; i < length; i++) {
                    channel[i] -= image[m][i];
                }
            }
        }
        return rest;
    }
}
