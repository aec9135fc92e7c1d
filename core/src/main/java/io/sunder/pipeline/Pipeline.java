package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.Limits;
import io.sunder.audio.Recording;
import io.sunder.audio.Track;
import io.sunder.exec.Job;
import io.sunder.kernel.Kernel;
import java.util.Map;
import java.util.function.Consumer;

/** The stages of a separation, in order, for every way in. */
public final class Pipeline {
    private Pipeline() {}

    /** Gives {@code out} all tracks a piece at a time, and returns the model that made them. */
    public static SourceModel separate(
            Request request, Recording mixture, Cue cue, Consumer<Map<Track, Audio>> out, Job job) {
        request.check(cue);
        Limits.check(mixture);
        boolean known = cue.filters().isPresent();
        double learnt = known ? 0 : Learning.share(mixture);

        SourceModel model = known
                ? given(request, mixture, cue.filters().get(), job)
                : Learning.model(request, mixture, cue, job.stage(0, learnt));

        if (Kernel.fellBack()) {
            job.listener().note("This runs on " + Kernel.get().describe() + ", which take longer.");
        }

        boolean addUp = !known && !request.residual();
        BlockRun.separate(
                model, mixture, pieces -> out.accept(addUp ? Remainder.shared(pieces) : pieces), job.stage(learnt, 1));
        return model;
    }

    /** Runs the stages up to the learning of filters. */
    public static Filters learnFilters(Request request, Recording mixture, Cue cue, Job job) {
        Limits.check(mixture);
        return Learning.filters(request, mixture, cue, job).filters();
    }

    private static FilterModel given(Request request, Recording mixture, Filters filters, Job job) {
        FilterChecks.checkShape(mixture, filters);
        FilterChecks.check(filters, job.listener());
        if (mixture.frames() < filters.length()) {
            job.listener()
                    .warn("The mixture is shorter than the filters, so little can be separated; give more of it.");
        }
        return request.model(filters);
    }
}
