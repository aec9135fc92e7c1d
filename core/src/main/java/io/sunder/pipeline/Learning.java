package io.sunder.pipeline;

import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.Recording;
import io.sunder.diarise.Diarisation;
import io.sunder.diarise.Diariser;
import io.sunder.diarise.Survey;
import io.sunder.estimator.FirstSeat;
import io.sunder.exact.BlindLearning;
import io.sunder.exact.BlindMethod;
import io.sunder.exact.Crosstalk;
import io.sunder.exact.QualityCheck;
import io.sunder.exact.SoloLearning;
import io.sunder.exec.Job;
import io.sunder.exec.ThreadCap;
import io.sunder.method.FilterMethod;
import io.sunder.method.Methods;
import io.sunder.method.Settings;
import io.sunder.method.auto.Auto;
import io.sunder.method.auto.PriorChoice;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The stage that learns the sources from a recording. Its models give images and a residual. */
final class Learning {
    /** Learning takes about as long as separating this many seconds. */
    private static final double SECONDS = 30;

    final Recording mixture;
    private final Cue given;
    // Routing, counting and learning share each look at the recording.
    private @Nullable Survey survey;
    private boolean surveyed;
    private @Nullable Diarisation diarisation;
    private @Nullable Counting counted;
    private @Nullable Boolean sustained;
    private @Nullable BlindLearning blind;

    Learning(Recording mixture, Cue given) {
        this.given = given;
        this.mixture = mixture;
    }

    Optional<Survey> survey(Job job) {
        survey = surveyed ? survey : Survey.of(mixture, job).orElse(null);
        surveyed = true;
        return Optional.ofNullable(survey);
    }

    Optional<Diarisation> diarisation(Job job) {
        if (diarisation == null && survey(job).isPresent()) {
            Survey first = survey(job).orElseThrow();
            diarisation = Diariser.diarise(first, given, job);
            if (first.leavesOutMuch() && lacksSources(first, diarisation, job)) {
                survey = first.ofAllSound(job).orElse(first);
                diarisation = Diariser.diarise(survey, given, job.stage(1, 1));
            }
        }
        return Optional.ofNullable(diarisation);
    }

    /** What is given is believed: a source that is no talker must not be taken for noise. */
    private boolean lacksSources(Survey first, Diarisation found, Job job) {
        return given.solos().isPresent()
                ? found.talkers().stream().anyMatch(talker -> !FirstSeat.speaks(first, talker, job.workers()))
                : given.sourceCount().orElse(0) > found.count().likeliest()
                        && found.count().isSure();
    }

    BlindLearning blind(Job job) {
        Optional<Survey> first = survey(job);
        blind = blind == null ? ThreadCap.run(job, own -> new BlindLearning(mixture, first, own)) : blind;
        return blind;
    }

    /** Tells whether the recording is held notes or steady noise rather than speech. */
    boolean isSustained(Job job) {
        sustained = sustained == null ? BlindLearning.isSustained(mixture, job) : sustained;
        return sustained;
    }

    int count(Job job) {
        counted = Counting.of(this, job);
        return counted.sources();
    }

    /** Tells whether the sources were counted, and the count is in doubt. */
    boolean isUnsure() {
        return counted != null && counted.confidence() < 0.5;
    }

    /** Returns learning's share of the whole job. */
    static double share(Recording mixture) {
        return 0.05 + 0.95 * SECONDS / (SECONDS + mixture.seconds());
    }

    SourceModel model(Request request, Cue cue, Job job) {
        Filters learnt = filters(request, cue, false, job);
        FilterMethod auto = Methods.all().get(0), method = request.method() instanceof FilterMethod own ? own : auto;
        if (!method.equals(auto)) {
            return new FilterModel(method, request.settings(), learnt, true, true);
        }
        // The filters were fitted to this very recording, so there is nothing for each block to correct.
        Settings fitted = request.settings().with(Auto.KEEP_FILTERS, true);
        if (learnt.microphoneCount() >= learnt.sourceCount()
                && fitted.find(PriorChoice.PRIOR).isEmpty()
                && isSustained(job.stage(1, 1))) {
            // The mixture then fixes the sources, and the network would only take their steady parts for noise.
            fitted = fitted.with(PriorChoice.PRIOR, PriorChoice.GARROTE);
        }
        return new FilterModel(auto, fitted, learnt, true, true);
    }

    /** Learns filters, and if it {@code checks} them warns of poor ones. */
    Filters filters(Request request, Cue cue, boolean checks, Job job) {
        if (cue.solos().isPresent()) {
            return SoloLearning.learn(mixture, cue.solos().get(), request.settings(), job);
        }
        BlindMethod route = request.method() instanceof BlindMethod named ? named : null;
        cue.sourceCount().ifPresent(BlindLearning::check);
        BlindLearning located = blind(job.stage(0, 0.1));
        int sources = cue.sourceCount().orElseGet(() -> count(job.stage(0.1, 0.1)));
        Consumer<List<Crosstalk>> check = tracks -> QualityCheck.aboutTracks(tracks, isUnsure(), job.listener());
        return located.learn(sources, route, request.settings(), checks ? check : null, job.stage(0.1, 1));
    }
}
