package io.sunder.exact;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.method.auto.Windows;
import io.sunder.prior.Garrote;
import io.sunder.prior.learnt.Network;
import io.sunder.wideband.Denoiser;
import io.sunder.wideband.FilterDescent;
import io.sunder.wideband.FilterUpdate;
import io.sunder.wideband.GarroteDenoiser;
import io.sunder.wideband.GramStep;
import io.sunder.wideband.Iterate;
import io.sunder.wideband.JointModel;
import io.sunder.wideband.LearntDenoiser;
import io.sunder.wideband.Schedule;
import io.sunder.wideband.WidebandIteration;
import java.util.Arrays;

/**
 * Learns filters and sources together by the {@link WidebandIteration}: it seeks filters of bounded length, and sources
 * that are sparse in time and frequency, whose mixture is the recording.
 */
final class Refinement {
    /** The share of each neighbouring frame in the energy that the denoiser sees. */
    private static final float NEIGHBOUR = 0.25f;
    /** Sources that start from nothing get this many iterations first, from this many times the threshold. */
    private static final int SETTLING = 12;

    private static final double SETTLING_THRESHOLD = 5;
    /** Sources that gain this many times their energy, and still explain the mixture, cancel each other. */
    private static final double RUNAWAY = 3;

    private static final int MOST_LEARNT = 20;
    /** Where the garrote ends after the network, relative to its first threshold. */
    private static final double LAST_THRESHOLD = 0.35;
    /** The share of the mixture that is left unexplained: 45 dB down. */
    private static final double DECIDED = 3e-5;

    private final JointModel model;
    private final int lead;

    private Refinement(JointModel model, int lead) {
        this.model = model;
        this.lead = lead;
    }

    /** Grows a model from a first estimate of each source. */
    static Refinement of(TrainingAudio audio, InitialSource[] sources, Plan plan, Job job) {
        Workers workers = job.workers();
        int rate = audio.sampleRate(), window = GaborFrame.sizeNear(plan.window(), rate);
        int lead = (int) (plan.lead() * rate), tail = (int) (plan.tail() * rate);
        JointModel model = new JointModel(audio.samples(), rate, sources.length, lead, tail, window, workers);
        workers.forEach(
                sources.length,
                (n, worker) -> model.set(n, sources[n].signal(), sources[n].taps(), sources[n].lead(), worker));
        model.whiten(plan.whitening());

        GaborFrame frame = new GaborFrame(model.lanes(), Window.HANN, window, window / 4);
        Iterate iterate = Iterate.of(model.lanes(), sources.length, Garrote.margin(frame));
        GarroteDenoiser denoiser = denoiser(frame, sources.length, rate);
        GramStep dataStep = new GramStep(model, workers);
        dataStep.start(iterate);
        if (sources[0].signal().length == 0) {
            // Filters that came without sources get some first, before those can mislead them.
            Schedule settling = new Schedule(SETTLING + 1, SETTLING_THRESHOLD * plan.threshold(), plan.threshold());
            new WidebandIteration(iterate, dataStep, denoiser, FilterUpdate.NONE, settling)
                    .run(0, SETTLING, job.stage(0, 0));
        }
        FilterUpdate descent = new FilterDescent(model, dataStep, plan.echoStep(), workers);
        Schedule schedule = new Schedule(plan.iterations(), plan.threshold(), plan.threshold() / 2);
        Network network = plan.prior().network();
        new WidebandIteration(iterate, dataStep, denoiser, descent, schedule)
                .run(job.stage(0, network == null ? 1 : 0.35));
        if (network != null
                && !isDecided(audio, model, sources.length)
                // The network reads held notes as echoes, and would move them into the filters.
                && (plan.prior().named() || new Windows(model.lanes(), rate).allSuitUsual(iterate.fitted(), workers))) {
            // Cleaner sources show the filters' errors more clearly.
            double before = Rows.dot(iterate.fitted(), iterate.fitted());
            Denoiser learnt = new LearntDenoiser(network, frame, sources.length, workers.count()).with(dataStep);
            int more = Math.min(MOST_LEARNT, (plan.iterations() + 1) / 2), total = plan.iterations() + more;
            new WidebandIteration(iterate, dataStep, learnt, descent, new Schedule(more, 1, 1))
                    .run(job.stage(0.35, 0.8));
            if (!(Rows.dot(iterate.fitted(), iterate.fitted()) < RUNAWAY * before)) {
                return of(audio, sources, plan.withoutNetwork(), job.stage(1, 1));
            }
            // The network mends gross errors but adds a bias of its own, which the garrote takes out again.
            iterate.restart();
            Schedule longer = new Schedule(total, plan.threshold(), LAST_THRESHOLD * plan.threshold());
            new WidebandIteration(iterate, dataStep, denoiser, descent, longer)
                    .run(plan.iterations(), total, job.stage(0.8, 1));
        }
        return new Refinement(model, lead);
    }

    /** With microphones to spare and little noise the mixture fixes the filters, and the network only leads them astray. */
    private static boolean isDecided(TrainingAudio audio, JointModel model, int sources) {
        if (audio.samples().length <= Math.max(2, sources)) {
            return false;
        }
        float[] heard = audio.samples()[0], rest = heard.clone();
        Arrays.stream(model.images(0)).forEach(image -> Rows.addScaled(rest, -1, image));
        return Rows.dot(rest, rest) < DECIDED * Rows.dot(heard, heard);
    }

    private static GarroteDenoiser denoiser(GaborFrame frame, int sources, int sampleRate) {
        // Alone, a source is fixed by the mixture, and what the denoiser removes is the filters' gradient itself.
        GarroteDenoiser denoiser = new GarroteDenoiser(sources, sources == 1 ? 0 : 1, 1, false);
        float[] flat = new float[frame.bins()];
        Arrays.fill(flat, 1);
        for (int n = 0; n < sources; n++) {
            denoiser.set(n, new Garrote(frame, NEIGHBOUR, flat, sampleRate));
        }
        return denoiser;
    }

    /** Returns the filters, with no signals. */
    InitialSource[] filters() {
        return Arrays.stream(model.filters())
                .map(taps -> new InitialSource(taps, lead, new float[0]))
                .toArray(InitialSource[]::new);
    }

    /** Returns the sources as one microphone heard them, as [source][sample]. */
    float[][] images(int microphone) {
        return model.images(microphone);
    }
}
