package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.Limits;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.exact.BlindMethod;
import io.sunder.exec.Job;
import io.sunder.kernel.Kernel;
import io.sunder.repair.Repaired;
import io.sunder.repair.Restoration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The stages of a separation, in order, for every way in. */
public final class Pipeline {
    /** The model's filters as those of the user's own channels, who sounds when, and where each is heard best. */
    public record Result(Optional<Filters> filters, Optional<Solos> turns, List<Integer> microphones) {}

    private Pipeline() {}

    /** Gives {@code out} all tracks a piece at a time. */
    public static Result separate(Request request, Recording input, Cue cue, Consumer<Map<Track, Audio>> out, Job job) {
        boolean known = cue.filters().isPresent();
        double learning = known ? 0 : Learning.share(input);

        // 1. One clock, and channels that can be trusted.
        Repaired mixture = repair(request, input, cue, job);
        Cue adapted = mixture.adapt(cue);

        // 2. A model of the sources: given, or learnt from the whole recording.
        Stages stages = known
                ? new Stages(given(request, mixture, adapted.filters().orElseThrow(), job.stage(0, 0)), List.of())
                : Route.stages(request, mixture.whereAllRun(), adapted, job.stage(0, learning));

        SourceModel model = stages.model();
        if (Kernel.fellBack()) {
            job.listener().note("This runs on " + Kernel.get().describe() + ", which take longer.");
        }

        // 3. Blocks, separated and joined. 4. The input's own channels again. 5. The form asked for.
        Restoration restoration = new Restoration(mixture, known ? request.needsImages() : !request.dry());
        Filters gains = cue.filters().orElseGet(() -> restoration.of(model.channelGains()));
        Outputs outputs = new Outputs(request, cue, gains);
        BlockRun.separate(
                stages, mixture, job.stage(learning, 1), joined -> out.accept(outputs.next(restoration.next(joined))));
        return new Result(
                cue.filters().or(() -> model.filters().map(restoration::of).map(outputs::named)),
                model.turns()
                        .map(turns -> outputs.named(turns.stream()
                                .map(own -> own.later(-mixture.lateness()).within(0, input.seconds()))
                                .toList()))
                        .orElseGet(outputs::turns),
                outputs.microphones());
    }

    private static SourceModel given(Request request, Repaired mixture, Filters filters, Job job) {
        return StaleFilters.update(request, mixture.whereAllRun(), filters, job)
                .orElseGet(() -> request.model(filters));
    }

    /** Runs the first two stages, with filters as the model. */
    public static Filters learnFilters(Request request, Recording input, Cue cue, Job job) {
        Repaired mixture = repair(request, input, cue, job);
        Learning learning = new Learning(mixture.whereAllRun(), Cue.none());
        return new Restoration(mixture, true).of(learning.filters(request, mixture.adapt(cue), true, job));
    }

    /** Runs the first stage, after refusing what cannot be done. */
    public static Repaired repair(Request request, Recording input, Cue cue, Job job) {
        request.check(cue);
        Limits.check(input);
        if (cue.solos().isPresent() && request.settings().find(BlindMethod.SEED).isPresent()) {
            job.listener().warn("Learning from solo passages draws nothing at random, so 'seed' changes nothing.");
        }
        cue.filters().ifPresent(filters -> FilterChecks.check(input, filters, job.listener()));
        return Repaired.of(input, cue, request.settings(), job.stage(0, 0));
    }
}
