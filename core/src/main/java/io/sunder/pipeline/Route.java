package io.sunder.pipeline;

import io.sunder.audio.Cue;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.conversation.Conversation;
import io.sunder.conversation.Survey;
import io.sunder.conversation.Talkers;
import io.sunder.exec.Job;
import io.sunder.finish.Finish;
import io.sunder.finish.Opinions;
import io.sunder.method.Methods;
import io.sunder.method.Settings;
import io.sunder.method.Settings.Effort;
import io.sunder.method.auto.PriorChoice;
import io.sunder.repair.Repaired;
import io.sunder.spatial.BlindLearning;
import io.sunder.spatial.BlindMethod;
import io.sunder.spatial.Passages;
import io.sunder.spatial.SoloLearning;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Chooses between the two models of sources whose filters are not known. Talkers who take turns each show their own
 * covariances, which bear sway and noise. Sources that all sound at once show none, and need exact convolution.
 */
final class Route {
    /** The share of learning that counting takes. */
    private static final double COUNTING = 0.2;

    private static final int FINISH_ROUNDS = 3;

    private Route() {}

    static SourceModel model(Request request, Recording mixture, Cue cue, Job job) {
        if (cue.solos().isPresent() && cue.names().size() == 1 && !request.residual() && !request.dry()) {
            job.listener()
                    .warn("Only '" + cue.names().get(0) + "' is labelled, so its track will be the whole"
                            + " mixture; label the other sources too.");
        }
        Learning learning = new Learning(mixture);
        Optional<Survey> survey = learning.survey(job);
        SourceModel model = survey.isEmpty()
                ? learning.model(request, cue, job)
                : cue.solos()
                        .map(solos -> labelled(request, learning, survey.get(), solos, job))
                        .orElseGet(() -> blind(request, learning, survey.get(), cue, job));
        // Held notes never pause, so they would pass for the noise that the finish takes out.
        if (Finish.suits(mixture.channelCount(), mixture.seconds(), mixture.sampleRate())
                && model.filters().isPresent()
                && isOpen(request)
                && effort(request) != Effort.FAST
                && !learning.isSustained(job.stage(1, 1))) {
            model = finished(model, request, mixture, job.listener());
        }
        model = new CheckedModel(model, learning.isUnsure());
        return request.dry() ? new DryModel(model) : model;
    }

    private static SourceModel finished(SourceModel exact, Request request, Recording mixture, Listener listener) {
        int sources = exact.balance().sourceCount(),
                length = exact.blocks(mixture.frames()).length();
        long bytes = Opinions.bytes(sources, mixture.channelCount(), length, mixture.sampleRate());
        if (BlockRun.affordable(bytes) == 0) {
            listener.warn(
                    "There is too little memory for the last stage, so the tracks will be less clean; give Java a heap of "
                            + (1 + 2 * bytes / (1 << 30)) + " GB.");
            return exact;
        }
        return new FinishedModel(exact, effort(request) == Effort.BEST ? 2 * FINISH_ROUNDS : FINISH_ROUNDS);
    }

    private static SourceModel labelled(Request request, Learning learning, Survey survey, Solos solos, Job job) {
        Recording mixture = learning.mixture;
        Optional<Conversation> conversation =
                isOpen(request) ? Conversation.of(survey, solos, effort(request), job) : Optional.empty();
        if (conversation.isEmpty()) {
            return learning.model(request, Cue.of(solos), job);
        }
        Passages.check(mixture, solos, job.listener());
        warnOfShortSolos(solos, job.listener());
        return chosen(conversation.get(), solos.names(), mixture, job.listener());
    }

    private static void warnOfShortSolos(Solos solos, Listener listener) {
        for (int n = 0; n < solos.names().size(); n++) {
            double seconds = solos.alone(n).stream()
                    .mapToDouble(span -> span.end() - span.start())
                    .sum();
            SoloLearning.warnIfShort(solos.names().get(n), seconds, listener);
        }
    }

    private static SourceModel blind(Request request, Learning learning, Survey survey, Cue cue, Job job) {
        Recording mixture = learning.mixture;
        Job counting = job.stage(0, COUNTING), rest = job.stage(COUNTING, 1);
        OptionalInt given = cue.sourceCount();
        boolean inRange = given.orElse(1) >= 1 && given.orElse(1) <= BlindLearning.MOST_SOURCES;
        boolean converses = inRange && isOpen(request) && survey.takesTurns();
        int count = given.orElseGet(() -> learning.count(counting));
        if (!converses) {
            return learning.model(request, Cue.ofSources(count), rest);
        }
        Talkers talkers = survey.talkers(counting);
        Optional<Conversation> conversation = Conversation.of(survey, count, effort(request), rest);
        if (conversation.isEmpty()) {
            return learning.model(request, Cue.ofSources(count), rest);
        }
        talkers.check(count, job.listener());
        return chosen(conversation.get(), Cue.ofSources(count).names(), mixture, job.listener());
    }

    /** A named method, or a setting of the exact model, asks for that model. */
    private static boolean isOpen(Request request) {
        return request.method().equals(Methods.all().get(0))
                && List.of(
                                Settings.EFFORT.name(),
                                PriorChoice.PRIOR.name(),
                                BlindMethod.SEED.name(),
                                Repaired.KEEP_TIMING.name())
                        .containsAll(request.settings().given().keySet());
    }

    private static Effort effort(Request request) {
        return request.settings().get(Settings.EFFORT, Effort.NORMAL);
    }

    private static SourceModel chosen(
            Conversation conversation, List<String> names, Recording mixture, Listener listener) {
        listener.chose("route", "conversation", names.size() == 1 ? "there is one talker" : "the talkers take turns");
        return new ConversationModel(conversation, names, mixture.sampleRate());
    }
}
