package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.Limits;
import io.sunder.audio.Recording;
import io.sunder.audio.Track;
import io.sunder.exec.Job;
import io.sunder.kernel.Kernel;
import io.sunder.repair.Repaired;
import io.sunder.repair.Restoration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The stages of a separation, in order, for every way in. */
public final class Pipeline {
    /** The model that made the tracks, and its filters as those of the user's own channels. */
    public record Result(SourceModel model, Optional<Filters> filters) {}

    private Pipeline() {}

    /** Gives {@code out} all tracks a piece at a time. */
    public static Result separate(Request request, Recording input, Cue cue, Consumer<Map<Track, Audio>> out, Job job) {
        boolean known = cue.filters().isPresent();
        double learning = known ? 0 : Learning.share(input);

        // 1. One clock, and channels that can be trusted.
        Repaired mixture = repair(request, input, cue, job);
        Cue adapted = mixture.adapt(cue);

        // 2. A model of the sources: given, or learnt from the whole recording.
        SourceModel model = known
                ? request.model(adapted.filters().orElseThrow())
                : Learning.model(request, mixture.whereAllRun(), adapted, job.stage(0, learning));

        if (Kernel.fellBack()) {
            job.listener().note("This runs on " + Kernel.get().describe() + ", which take longer.");
        }

        // 3. Blocks, separated and joined. 4. The input's own channels again. 5. Images that add up.
        Restoration restoration = new Restoration(mixture, !known || request.images());
        BlockRun.separate(model, mixture, job.stage(learning, 1), joined -> {
            Map<Track, Audio> pieces = restoration.next(joined);
            out.accept(known || request.residual() ? pieces : Remainder.shared(pieces));
        });
        return new Result(model, cue.filters().or(() -> model.filters().map(restoration::of)));
    }

    /** Runs the first two stages, with filters as the model. */
    public static Filters learnFilters(Request request, Recording input, Cue cue, Job job) {
        Repaired mixture = repair(request, input, cue, job);
        return new Restoration(mixture, true)
                .of(Learning.filters(request, mixture.whereAllRun(), mixture.adapt(cue), job)
                        .filters());
    }

    /** Runs the first stage, after refusing what cannot be done. */
    public static Repaired repair(Request request, Recording input, Cue cue, Job job) {
        request.check(cue);
        Limits.check(input);
        cue.filters().ifPresent(filters -> FilterChecks.check(input, filters, job.listener()));
        return Repaired.of(input, cue, request.settings(), job.stage(0, 0));
    }
}
