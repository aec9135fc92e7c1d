package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.audio.TrackSink;
import io.sunder.exec.Job;
import io.sunder.method.FilterMethod;
import io.sunder.method.Method;
import io.sunder.method.Methods;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.method.auto.Auto;
import io.sunder.spatial.BlindLearning;
import io.sunder.spatial.BlindMethod;
import io.sunder.spatial.LearntFilters;
import io.sunder.spatial.SoloLearning;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Separates a recording whose filters are not known: learns them once, and then applies them to all of it, which is why
 * a source keeps its track however long it is silent.
 *
 * @param method a blind route, or the method that applies the filters
 * @param residual whether what the images leave of the mixture is a last track, rather than shared among them
 */
public record LearntRun(Method method, Settings settings, boolean residual) {
    /** Learning takes about as long as applying the filters to this many seconds. */
    private static final double LEARNING_SECONDS = 30;

    public void separate(Recording mixture, Solos solos, TrackSink sink, Job job) {
        if (method instanceof BlindMethod) {
            throw new InputException("Method " + method.name() + " does not use solo passages; name another, or give"
                    + " the number of sources instead.");
        }
        if (residual && solos.names().contains(Task.RESIDUAL)) {
            throw new InputException("A source is named '" + Task.RESIDUAL + "', as the residual is; rename it.");
        }
        if (solos.names().size() == 1 && !residual) {
            job.listener()
                    .warn("Only '" + solos.names().get(0) + "' is labelled, so its track will be the whole"
                            + " mixture; label the other sources too.");
        }
        double share = learningShare(mixture);
        apply(SoloLearning.learn(mixture, solos, settings, job.stage(0, share)), mixture, sink, job.stage(share, 1));
    }

    public void separate(Recording mixture, int sources, TrackSink sink, Job job) {
        double share = learningShare(mixture);
        BlindMethod route = method instanceof BlindMethod named ? named : null;
        LearntFilters lesson = BlindLearning.learn(mixture, sources, route, settings, job.stage(0, share));
        apply(lesson, mixture, sink, job.stage(share, 1));
    }

    private static double learningShare(Recording mixture) {
        return 0.05 + 0.95 * LEARNING_SECONDS / (LEARNING_SECONDS + mixture.seconds());
    }

    private void apply(LearntFilters lesson, Recording mixture, TrackSink sink, Job job) {
        Filters filters = lesson.filters();
        List<String> names = filters.names();
        TrackSink target = residual ? sink : new Remainder(names, sink);
        FilterMethod auto = Methods.all().get(0), applied = method instanceof FilterMethod own ? own : auto;
        float[][][] images = lesson.images();
        if (images != null && applied.equals(auto) && learningReadsAllSettings()) {
            deliver(names, images, mixture, target);
            job.reached(1);
        } else {
            // The filters were fitted to this very recording, so there is nothing for each block to correct.
            Settings fitted = applied.equals(auto) ? settings.with(Auto.KEEP_FILTERS, true) : settings;
            BlockRun.separate(
                    new Task(applied, fitted, residual ? filters : unreserved(filters), true, true),
                    mixture,
                    target,
                    job);
        }
    }

    private boolean learningReadsAllSettings() {
        return BlindMethod.SETTINGS.stream()
                .map(Setting::name)
                .toList()
                .containsAll(settings.given().keySet());
    }

    /** The residual is made for {@link Remainder} even where the user has given a source its name. */
    private static Filters unreserved(Filters filters) {
        List<String> names = filters.names();
        if (!names.contains(Task.RESIDUAL)) {
            return filters;
        }
        return Filters.of(
                        names.stream().map(name -> name + " ").toList(),
                        IntStream.range(0, names.size())
                                .mapToObj(filters::response)
                                .toList())
                .withLead(filters.lead());
    }

    private static void deliver(List<String> names, float[][][] images, Recording mixture, TrackSink sink) {
        Audio rest = BlockSeparator.residual(mixture.read(0, (int) mixture.frames()), images);
        for (int n = 0; n < images.length; n++) {
            sink.append(names.get(n), Audio.of(mixture.sampleRate(), images[n]));
        }
        sink.append(Task.RESIDUAL, rest);
    }
}
