package io.sunder.pipeline;

import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.diarise.Diarisation;
import io.sunder.diarise.Diarisation.Talker;
import io.sunder.diarise.Region;
import io.sunder.diarise.Survey;
import io.sunder.diarise.Timeline;
import io.sunder.estimator.FirstSeat;
import io.sunder.exact.BlindMethod;
import io.sunder.exact.Passages;
import io.sunder.exact.SoloLearning;
import io.sunder.exec.Job;
import io.sunder.finish.Finish;
import io.sunder.method.Methods;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.method.Settings.Effort;
import io.sunder.method.auto.Auto;
import io.sunder.method.auto.PriorChoice;
import io.sunder.repair.Repaired;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses the model of sources whose filters are not known, and its refiners. Talkers who take turns each show their own
 * covariances, which tolerate movement and noise. Sources that all sound at once show none, and need exact convolution.
 */
final class Route {
    /** The share of learning that the diarisation takes. */
    private static final double DIARISING = 0.2;

    /** A shorter recording has too few long windows to tell several talkers apart. */
    private static final double LEAST_SECONDS = 5;

    /** Labels in which a talker is alone for less than this many seconds cannot start its covariances. */
    private static final double LEAST_ALONE_SECONDS = 0.7;

    /** Labels that are alone for less of their time than this are of sources that sound all at once. */
    private static final double LEAST_ALONE_SHARE = 0.25;

    /** Less unlabelled speech than this many seconds, or this share of the labelled, is what any labels miss. */
    private static final double UNLABELLED_SECONDS = 2;

    private static final double UNLABELLED_SHARE = 0.25;

    /** A talker this far below the loudest in power, 50 dB, was labelled in a pause. */
    private static final double PAUSE = 1e-5;

    /** The settings that mean something to either model. */
    private static final List<String> SHARED_SETTINGS = Stream.of(
                    Settings.EFFORT, PriorChoice.PRIOR, BlindMethod.SEED, Repaired.KEEP_TIMING, Auto.KEEP_HUM, Auto.SNR)
            .map(Setting::name)
            .toList();

    private final Request request;
    private final Recording mixture;
    private final Cue cue;
    private final Learning learning;

    private Route(Request request, Recording mixture, Cue cue) {
        this.request = request;
        this.mixture = mixture;
        this.cue = cue;
        learning = new Learning(mixture, cue);
    }

    static Stages stages(Request request, Recording mixture, Cue cue, Job job) {
        if (cue.solos().isPresent() && cue.names().size() == 1 && !request.residual() && !request.dry()) {
            job.listener()
                    .warn("Only '" + cue.names().get(0) + "' is labelled, so its track will be the whole"
                            + " mixture; label the other sources too.");
        }
        Route route = new Route(request, mixture, cue);
        SourceModel model = route.model(job);
        return new Stages(model, route.refiners(model, job.stage(1, 1)));
    }

    private SourceModel model(Job job) {
        Job first = job.stage(0, DIARISING), rest = job.stage(DIARISING, 1);
        cue.solos().ifPresent(solos -> Passages.check(mixture, solos, job.listener()));
        Cue counted = cue.sourceCount().isPresent() ? cue : Cue.ofSources(learning.count(first));
        Optional<SourceModel> conversation = allowsAutomaticChoice()
                ? learning.diarisation(first)
                        .flatMap(found -> inTurn(found, counted, first))
                        .flatMap(found -> conversation(found, counted.names(), rest))
                : Optional.empty();
        return conversation.orElseGet(() -> learning.model(request, counted, rest));
    }

    /** A named method, or a setting of the exact model, asks for that model. */
    private boolean allowsAutomaticChoice() {
        return request.method().equals(Methods.all().get(0))
                && SHARED_SETTINGS.containsAll(request.settings().given().keySet());
    }

    /** Noise can make one talker look like several at once, but covariances still suit it best. */
    private Optional<Diarisation> inTurn(Diarisation found, Cue counted, Job job) {
        boolean oneTalker = cue.solos().isEmpty()
                && counted.names().size() == 1
                && learning.survey(job).orElseThrow().leavesOutMuch();
        return takesTurns(found)
                ? Optional.of(found)
                : Optional.of(found).filter(any -> oneTalker).map(Diarisation::asOneTalker);
    }

    private boolean takesTurns(Diarisation found) {
        List<Talker> talkers = found.talkers();
        if (talkers.isEmpty() || (talkers.size() > 1 && mixture.seconds() < LEAST_SECONDS)) {
            return false;
        }
        if (cue.solos().isEmpty()) {
            return found.takesTurns();
        }
        double[] alone = labelledAlone(cue.solos().get());
        double labelled = talkers.stream()
                .mapToDouble(talker -> talker.labelled().seconds())
                .sum();
        double unlabelled =
                found.regions().stream().mapToDouble(Region::seconds).sum();
        // After a sound check the sources may well sound all at once.
        return Arrays.stream(alone).allMatch(seconds -> seconds >= LEAST_ALONE_SECONDS)
                && Arrays.stream(alone).sum() >= LEAST_ALONE_SHARE * labelled
                && (unlabelled < Math.max(UNLABELLED_SECONDS, UNLABELLED_SHARE * labelled) || found.takesTurns());
    }

    private double[] labelledAlone(Solos solos) {
        return IntStream.range(0, solos.names().size())
                .mapToDouble(n ->
                        Timeline.of(solos.alone(n)).within(0, mixture.seconds()).seconds())
                .toArray();
    }

    private Optional<SourceModel> conversation(Diarisation found, List<String> names, Job job) {
        Survey survey = learning.survey(job).orElseThrow();
        Listener listener = job.listener();
        List<FirstSeat> seats = found.talkers().stream()
                .map(talker -> FirstSeat.of(survey, talker, job.workers()))
                .toList();
        if (cue.solos().isPresent()) {
            var energies = seats.stream().mapToDouble(FirstSeat::energy).summaryStatistics();
            if (energies.getMin() <= PAUSE * energies.getMax()) {
                return Optional.empty();
            }
            seats.stream()
                    .skip(names.size())
                    .forEach(stranger -> listener.note(String.format(
                            Locale.ROOT,
                            "Someone whom no label names speaks from %.1f s, and was left to the residual.",
                            stranger.talker().alone().start())));
            double[] alone = labelledAlone(cue.solos().get());
            IntStream.range(0, alone.length).forEach(n -> SoloLearning.warnIfShort(names.get(n), alone[n], listener));
        } else {
            seats = FirstSeat.fromLeftToRight(seats);
            found.count().check(names.size(), listener);
        }
        found.remarks().accept(listener);
        listener.chose("route", "conversation", names.size() == 1 ? "there is one talker" : "the talkers take turns");
        return Optional.of(new ConversationModel(survey, seats, names, request.settings()));
    }

    private List<Refiner> refiners(SourceModel model, Job job) {
        List<Refiner> refiners = new ArrayList<>();
        Filters gains = model.channelGains();
        boolean exact = model.filters().isPresent();
        // Held notes never pause, so they would pass for the noise that the fusion takes out.
        if (Finish.suits(mixture.channelCount(), mixture.seconds(), mixture.sampleRate())
                && allowsAutomaticChoice()
                && (effort() != Effort.FAST || (!exact && mixture.seconds() <= OverlapRefiner.PASSAGE_SECONDS))
                && (exact
                        ? !learning.isSustained(job)
                        : learning.survey(job).orElseThrow().hearing().isSpeech())) {
            Refiner last = exact
                    ? new FusionRefiner(
                            gains, effort() == Effort.BEST ? 2 * FusionRefiner.ROUNDS : FusionRefiner.ROUNDS)
                    : new OverlapRefiner(gains, request.settings());
            long bytes = last.bytes(model.blocks(mixture.frames()).length());
            if (BlockRun.affordable(bytes) > 0) {
                refiners.add(last);
            } else if (exact) {
                job.listener()
                        .warn(
                                "There is too little memory for the last stage, so the tracks will be less clean; give Java a heap of "
                                        + (1 + 2 * bytes / (1 << 30)) + " GB.");
            }
        }
        refiners.add(new CrosstalkCheck(learning.isUnsure()));
        if (request.dry()) {
            refiners.add(new Dereverberation(gains));
        }
        return refiners;
    }

    private Effort effort() {
        return request.settings().get(Settings.EFFORT, Effort.NORMAL);
    }
}
