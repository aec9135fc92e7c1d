package io.sunder.blind;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Job;
import io.sunder.kernel.Kernel;
import io.sunder.kernel.Lanes;
import io.sunder.kernel.LongFft;
import io.sunder.kernel.Workers;
import io.sunder.mixing.Excerpt;
import io.sunder.prior.Garrote;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Learns filters and sources together under exact convolution: it seeks filters of bounded length, and sources that are
 * sparse in time and frequency, whose mixture is the recording.
 *
 * <p>The sources follow Douglas-Rachford: a denoiser in turn with the step onto the mixture. What the denoiser removes
 * shows up as a residual, and every second iteration the filters take a least-squares step towards explaining it. Across
 * a source's direction that step is free, and turns the filters towards the source. Along it the step must be causal, so
 * that it moves late echoes from the source into the filters and cannot colour the source instead.
 *
 * <p>The denoiser is no proximity operator, so there is no objective to watch, and the number of iterations is fixed.
 * One costs a Gabor analysis and synthesis and two long FFTs per source; a step of the filters, two for each filter.
 */
final class Refinement {
    /** Spectra are smoothed over this many Hz a side where only their colour matters. */
    private static final double COARSE_HZ = 125;
    /** A source's power is resolved about as finely as the filters are; a coarser one makes the steps overshoot. */
    private static final double FINE_HZ = 8;
    /** The share of the coarse power that damps the steps in the gaps between a source's harmonics. */
    private static final float DAMPING = 0.5f;
    /** The floor of every spectrum, relative to its mean. */
    private static final float FLOOR = 1e-3f;
    /** What the farthest taps lose in each step, which keeps noise from gathering there. */
    private static final double LEAK = 0.1;
    /** Earlier echoes than this, in seconds, cannot be told from the source's own pitch and colour. */
    private static final double FIRST_ECHO = 0.02;

    private static final double ECHO_SPAN = 0.3;
    /** The share of the residual's power that is added to a source's, which bounds every step. */
    private static final float CAUTION = 0.25f;

    /** The slack, relative to how well the microphones tell the sources apart in a band. */
    private static final float FIRST_SLACK = 0.1f;

    private static final float LAST_SLACK = 0.03f;
    private static final float LEAST_SLACK = 2e-4f;
    private static final int EVERY = 2;
    private static final int GUESS = 4;

    private final Plan plan;
    private final int microphones;
    private final int sourceCount;
    private final int sampleRate;
    private final int lead;
    private final int tail;
    private final Workers workers;
    private final Excerpt excerpt;
    private final Lanes lanes;
    private final LongFft fft;
    private final List<Excerpt.Span> unobserved;
    private final Slab[] slabs;
    private final Space[] spaces;
    /** The Douglas-Rachford multipliers, as [source][sample in lanes]. */
    private final float[][] duals;
    /** Per group of bins: the gain that flattens the mixture; and per source, the arguments of a step. */
    private final float[] whitening;

    private final float[] contrast;
    private final float[] slacks;
    private final float[] unrest;
    private final float[][] steps;
    private final float[][] gains;

    /** What one thread works in. */
    private final class Space {
        private final Complexes spectrum = new Complexes(fft.bins());
        private final Slab.Scratch scratch = new Slab.Scratch(sourceCount);
        private final Groups groups = new Groups(fft, sampleRate);
        private final float[] coarse = new float[groups.count()];
        private final Garrote garrote;
        private final float[] signal;
        private final float[] clean;

        Space(GaborFrame frame) {
            garrote = new Garrote(frame, 0.25f);
            signal = lanes.newSignal(2 * frame.size());
            clean = signal.clone();
        }

        /** Transforms {@link #signal} into one part of every slab. */
        void load(Function<Slab, Complexes> part) {
            fft.forward(signal, spectrum);
            for (Slab slab : slabs) {
                slab.take(part.apply(slab), spectrum);
            }
        }

        void unload(Function<Slab, Complexes> part) {
            for (Slab slab : slabs) {
                slab.give(part.apply(slab), spectrum);
            }
            fft.inverse(spectrum, signal);
        }

        void taper(Function<Slab, Complexes> part, float[] window) {
            unload(part);
            Rows.product(signal, signal, window);
            load(part);
        }
    }

    /**
     * Starts from a sketch of each source.
     *
     * @param mixture [microphone][sample]; digital silence counts as not observed
     */
    Refinement(float[][] mixture, int sampleRate, Sketch[] sketches, Plan plan, Workers workers) {
        microphones = mixture.length;
        sourceCount = sketches.length;
        this.sampleRate = sampleRate;
        this.plan = plan;
        lead = (int) (plan.lead() * sampleRate);
        tail = (int) (plan.tail() * sampleRate);
        int window = GaborFrame.sizeNear(plan.window(), sampleRate);
        this.workers = workers;
        excerpt = Excerpt.of(mixture[0].length, tail, Math.max(lead, window), window / 4);
        unobserved = excerpt.unobserved(mixture);
        lanes = excerpt.lanes();
        fft = new LongFft(Kernel.get(), lanes);
        slabs = new Slab[(fft.bins() + Slab.WIDTH - 1) / Slab.WIDTH];
        Arrays.setAll(slabs, i -> new Slab(microphones, sourceCount, i * Slab.WIDTH, fft.bins()));
        GaborFrame frame = new GaborFrame(lanes, Window.HANN, window, window / 4);
        spaces = new Space[workers.count()];
        Arrays.setAll(spaces, i -> new Space(frame));
        duals = new float[sourceCount][spaces[0].signal.length];
        whitening = new float[spaces[0].groups.count()];
        contrast = new float[whitening.length];
        slacks = new float[whitening.length];
        unrest = new float[whitening.length];
        steps = new float[sourceCount][whitening.length];
        gains = new float[sourceCount][whitening.length];
        workers.forEach(microphones, (m, worker) -> {
            lanes.set(spaces[worker].signal, excerpt.past(), mixture[m]);
            spaces[worker].load(slab -> slab.mixture[m]);
        });
        workers.forEach(sourceCount, (n, worker) -> start(n, sketches[n], spaces[worker]));
        whiten(spaces[0]);
        workers.forEach(slabs.length, (s, worker) -> slabs[s].measureContrast(contrast, spaces[worker].scratch));
        spaces[0].groups.smooth(contrast, contrast, COARSE_HZ);
    }

    private void start(int n, Sketch sketch, Space space) {
        lanes.set(space.signal, excerpt.past(), sketch.signal());
        space.load(slab -> slab.sources[n]);
        for (int m = 0; m < microphones; m++) {
            int microphone = m, zero = sketch.lead();
            float[] circle = new float[lanes.length()];
            for (int lag = -Math.min(lead, zero); lag < Math.min(tail, sketch.taps()[m].length - zero); lag++) {
                circle[Math.floorMod(lag, circle.length)] = tapScale(lag) * sketch.taps()[m][zero + lag];
            }
            lanes.set(space.signal, 0, circle);
            space.load(slab -> slab.filters[n][microphone]);
        }
    }

    /** Undoes the long FFT's scaling, and the change of sign in what wraps round it. */
    private float tapScale(int lag) {
        return (float) Math.sqrt(fft.bins()) * (lag < 0 ? -1 : 1);
    }

    /** Flattens mixture and sources alike, and brings the sources to a mean square of about 1. */
    private void whiten(Space space) {
        float[] power = new float[whitening.length];
        for (Slab slab : slabs) {
            slab.measure(power, space.scratch, slab.mixture);
        }
        space.groups.smooth(whitening, power, COARSE_HZ);
        double floor = FLOOR * Rows.sum(power) / power.length, energy = 0;
        for (int group = 0; group < power.length; group++) {
            whitening[group] = (float) Math.pow(whitening[group] + floor, -plan.whitening() / 2);
            energy += (double) Kernel.LANES * power[group] * whitening[group] * whitening[group];
        }
        Rows.scaled(whitening, (float) Math.sqrt((double) excerpt.length() * sourceCount / energy), whitening);
        for (Slab slab : slabs) {
            for (Complexes[] parts : List.of(slab.mixture, slab.sources)) {
                for (Complexes part : parts) {
                    slab.weigh(part, part, whitening, space.scratch);
                }
            }
        }
    }

    void run(Job job) {
        float[] filterWindow = filterWindow(), echoWindow = echoWindow(plan.echoStep());
        // Alone, a source is fixed by the mixture, and what the denoiser removes is the gradient itself.
        boolean alone = sourceCount == 1;
        project(FIRST_SLACK, true);
        for (int i = 0; i < plan.iterations(); i++) {
            double progress = i / Math.max(1.0, plan.iterations() - 1);
            float threshold = between(plan.threshold(), plan.threshold() / 2, progress);
            workers.forEach(sourceCount, (n, worker) -> denoise(n, threshold, alone, spaces[worker]));
            workers.forEach(slabs.length, (s, worker) -> slabs[s].project(spaces[worker].scratch));
            if (i % GUESS == 0) {
                workers.forEach(microphones, (m, worker) -> guessUnobserved(m, spaces[worker]));
            }
            if ((alone || i % EVERY == EVERY - 1) && i + 1 < plan.iterations()) {
                learn(filterWindow, echoWindow);
                project(between(FIRST_SLACK, LAST_SLACK, progress), alone);
            }
            job.reached((i + 1.0) / plan.iterations());
        }
    }

    private static float between(double first, double last, double progress) {
        return (float) (first * Math.pow(last / first, progress));
    }

    private void project(float slack, boolean now) {
        Rows.scaled(slacks, slack, contrast);
        Rows.add(slacks, LEAST_SLACK);
        workers.forEach(slabs.length, (s, worker) -> {
            slabs[s].factor(slacks, spaces[worker].scratch);
            if (now) {
                slabs[s].project(spaces[worker].scratch);
            }
        });
    }

    private void denoise(int n, float threshold, boolean alone, Space space) {
        space.unload(slab -> slab.sources[n]);
        Rows.addScaled(duals[n], 1, space.signal);
        space.garrote.denoise(duals[n], threshold, space.clean);
        Rows.addScaled(duals[n], -1, space.clean);
        if (alone) {
            Rows.clear(duals[n]);
        }
        Rows.copy(space.signal, space.clean);
        Rows.addScaled(space.signal, -1, duals[n]);
        space.load(slab -> slab.sources[n]);
    }

    /** Takes the residual out of the mixture where nothing was observed, so that the model's own guess stands there. */
    private void guessUnobserved(int m, Space space) {
        space.unload(slab -> slab.residual[m]);
        Rows.clear(space.clean);
        for (Excerpt.Span span : unobserved) {
            lanes.copy(space.signal, space.clean, span.start(), span.end());
        }
        fft.forward(space.clean, space.spectrum);
        for (Slab slab : slabs) {
            slab.excuse(m, space.spectrum, space.scratch);
        }
    }

    private void learn(float[] filterWindow, float[] echoWindow) {
        workers.forEach(
                slabs.length, (s, worker) -> slabs[s].measure(unrest, spaces[worker].scratch, slabs[s].residual));
        workers.forEach(sourceCount, (n, worker) -> {
            Space space = spaces[worker];
            chooseSteps(n, space);
            for (Slab slab : slabs) {
                slab.descend(n, steps[n], gains[n], space.scratch);
            }
            space.taper(slab -> slab.echoes[n], echoWindow);
            for (Slab slab : slabs) {
                slab.addEchoes(n, space.scratch);
            }
        });
        workers.forEach(
                sourceCount * microphones,
                (k, worker) ->
                        spaces[worker].taper(slab -> slab.filters[k / microphones][k % microphones], filterWindow));
    }

    private void chooseSteps(int n, Space space) {
        float[] step = steps[n], gain = gains[n];
        for (Slab slab : slabs) {
            slab.measure(step, space.scratch, slab.sources[n]);
            slab.measure(gain, space.scratch, slab.filters[n]);
        }
        Rows.addScaled(step, CAUTION, unrest);
        space.groups.smooth(space.coarse, step, COARSE_HZ);
        space.groups.smooth(step, step, FINE_HZ);
        Rows.addScaled(step, DAMPING, space.coarse);
        Rows.reciprocal(step, step, FLOOR * (float) (Rows.sum(step) / step.length) + Spectra.SILENCE);
        space.groups.smooth(gain, gain, COARSE_HZ);
        Rows.reciprocalRoot(gain, gain, FLOOR);
    }

    private float[] filterWindow() {
        float[] circle = new float[lanes.length()];
        for (int lag = -lead; lag < tail; lag++) {
            double far = lag < 0 ? -lag / (double) lead : lag / (double) tail;
            circle[Math.floorMod(lag, circle.length)] = (float) ((1 - LEAK * far * far) * Math.min(1, 4 * (1 - far)));
        }
        return inLanes(circle);
    }

    private float[] echoWindow(float step) {
        float[] window = new float[Math.min(tail, (int) (ECHO_SPAN * sampleRate))];
        for (int lag = 0; lag < window.length; lag++) {
            double rise = Math.max(0, Math.min(1, 2 * (lag / (FIRST_ECHO * sampleRate) - 1)));
            window[lag] = (float) (step * rise * (1 - (double) lag / window.length));
        }
        return inLanes(window);
    }

    private float[] inLanes(float[] samples) {
        float[] signal = new float[duals[0].length];
        lanes.set(signal, 0, samples);
        return signal;
    }

    /** Returns the filters as they are now, with silent signals. */
    Sketch[] filters() {
        float[][][] taps = new float[sourceCount][microphones][lead + tail];
        workers.forEach(sourceCount * microphones, (k, worker) -> {
            int n = k / microphones, m = k % microphones;
            spaces[worker].unload(slab -> slab.filters[n][m]);
            float[] before = lanes.get(spaces[worker].signal, lanes.length() - lead, lead);
            float[] after = lanes.get(spaces[worker].signal, 0, tail);
            for (int lag = -lead; lag < tail; lag++) {
                taps[n][m][lead + lag] = (lag < 0 ? before[lead + lag] : after[lag]) / tapScale(lag);
            }
        });
        return Arrays.stream(taps)
                .map(own -> new Sketch(own, lead, new float[0]))
                .toArray(Sketch[]::new);
    }

    /** Returns the sources as the microphones heard them, as [source][microphone][sample], at the mixture's level. */
    float[][][] images() {
        float[] colouring = new float[whitening.length];
        Rows.reciprocal(colouring, whitening, 0);
        float[][][] images = new float[sourceCount][microphones][];
        workers.forEach(sourceCount * microphones, (k, worker) -> {
            int n = k / microphones, m = k % microphones;
            Space space = spaces[worker];
            space.unload(slab -> slab.image(n, m, colouring, space.scratch));
            images[n][m] = lanes.get(space.signal, excerpt.past(), excerpt.length());
        });
        return images;
    }
}
