package io.sunder.separate;

import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Journal;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.SettingInfo;
import io.sunder.audio.Solos;
import io.sunder.audio.TrackSink;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.method.FilterMethod;
import io.sunder.method.Method;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.pipeline.Catalogue;
import io.sunder.pipeline.Counting;
import io.sunder.pipeline.Delivery;
import io.sunder.pipeline.Pipeline;
import io.sunder.pipeline.Request;
import io.sunder.repair.Repaired;
import java.util.List;

/**
 * A method with its settings. It is immutable and safe for many threads: each {@code with} call returns a changed copy.
 *
 * <p>Tracks have the mixture's rate and length, are sample-aligned with it and keep its level. They do not depend on the
 * number of threads. Wrong input throws {@link InputException}; cancelling through the listener, or interrupting the
 * calling thread, throws {@link java.util.concurrent.CancellationException}.
 */
public final class Separator {
    private final Request request;
    private final int threads;
    private final Listener listener;

    Separator(Method method) {
        this(
                new Request(method, Settings.NONE, false, false),
                Runtime.getRuntime().availableProcessors(),
                Listener.NONE);
    }

    private Separator(Request request, int threads, Listener listener) {
        this.request = request;
        this.threads = threads;
        this.listener = listener;
    }

    /** Returns the method's name. */
    public String name() {
        return request.method().name();
    }

    /** Returns one line on what the method is for. */
    public String summary() {
        return request.method().summary();
    }

    /** Returns what {@link #with} can set. */
    public List<SettingInfo> settings() {
        return Setting.describe(Catalogue.settings(request.method()));
    }

    /** Tells whether the method takes filters and solos, as well as a number of sources. */
    public boolean takesFilters() {
        return request.method() instanceof FilterMethod;
    }

    /**
     * Sets one of the {@link #settings()}, as in {@code with("effort", "best")}.
     *
     * @param value a number, a boolean or text
     * @throws InputException if the method has no such setting, or the value does not suit it
     */
    public Separator with(String setting, Object value) {
        Setting<?> known = Setting.among(Catalogue.settings(request.method()), setting, "Method " + name());
        return new Separator(request.withSettings(request.settings().with(known, value)), threads, listener);
    }

    /** Gives each source as every microphone heard it, in place of the dry mono source. */
    public Separator withImages(boolean images) {
        return new Separator(request.withImages(images), threads, listener);
    }

    /** Adds a last track, {@code residual}: the mixture less the sources' images. */
    public Separator withResidual(boolean residual) {
        return new Separator(request.withResidual(residual), threads, listener);
    }

    /**
     * Keeps of each source's image the one microphone that hears it best. Sources that have no names are numbered by that
     * microphone, so with a microphone for each talker, source-2 is the talker at the second. The residual keeps all its
     * channels.
     */
    public Separator withMono(boolean mono) {
        return new Separator(request.withMono(mono), threads, listener);
    }

    /**
     * Gives mono sources with the room taken out, also from solos and blindly; known filters give those anyway. A source
     * that is learnt keeps the delay and level of its direct sound at the microphone that hears it best.
     */
    public Separator withDry(boolean dry) {
        return new Separator(request.withDry(dry), threads, listener);
    }

    /** Sets the number of threads; the default is one per processor. */
    public Separator withThreads(int threads) {
        return new Separator(request, Workers.checked(threads), listener);
    }

    /** Sets who hears of progress, choices and warnings, and may cancel. */
    public Separator withListener(Listener listener) {
        return new Separator(request, threads, listener);
    }

    /** Separates a mixture by whatever is known of it, into memory. The methods below say what each cue gives. */
    public Separation separate(Recording mixture, Cue cue) {
        TrackCollector tracks = new TrackCollector(mixture);
        return tracks.result(separate(mixture, cue, tracks));
    }

    /** As {@link #separate(Recording, Cue)}, for a mixture of any length, in memory that does not grow with it. */
    public Findings separate(Recording mixture, Cue cue, TrackSink sink) {
        Journal journal = new Journal(listener);
        Delivery delivery = new Delivery(sink);
        try (Workers workers = Workers.of(threads)) {
            Pipeline.Result result = Pipeline.separate(request, mixture, cue, delivery, new Job(workers, journal));
            return new Findings(delivery.tracks(), result, journal);
        }
    }

    /** Separates a mixture whose filters are known, into memory. */
    public Separation separate(Recording mixture, Filters filters) {
        return separate(mixture, Cue.of(filters));
    }

    /** Separates a mixture of any length whose filters are known, in memory that does not grow with it. */
    public void separate(Recording mixture, Filters filters, TrackSink sink) {
        separate(mixture, Cue.of(filters), sink);
    }

    /**
     * Learns each source from where it is heard alone, and separates the whole mixture into memory. The tracks are
     * images, and add up to the mixture. Sources and microphones must stay in place.
     */
    public Separation separate(Recording mixture, Solos solos) {
        return separate(mixture, Cue.of(solos));
    }

    /** As {@link #separate(Recording, Solos)}, for a mixture of any length, in memory that does not grow with it. */
    public void separate(Recording mixture, Solos solos, TrackSink sink) {
        separate(mixture, Cue.of(solos), sink);
    }

    /**
     * Separates a mixture of which only the number of sources is known, from 1 to 8, into memory. The tracks are images,
     * add up to the mixture, and are named source-1, source-2 and so on, from the first microphone's side to the last's.
     * Sources and microphones must stay in place.
     */
    public Separation separate(Recording mixture, int sources) {
        return separate(mixture, Cue.ofSources(sources));
    }

    /** As {@link #separate(Recording, int)}, for a mixture of any length, in memory that does not grow with it. */
    public void separate(Recording mixture, int sources, TrackSink sink) {
        separate(mixture, Cue.ofSources(sources), sink);
    }

    /** Counts the places that sound comes from. The listener hears the count and any doubt, but no progress. */
    public SourceCount countSources(Recording mixture) {
        try (Workers workers = Workers.of(threads)) {
            Repaired repaired = Pipeline.repair(request, mixture, Cue.none(), new Job(workers, listener));
            Counting count = Counting.of(repaired.whereAllRun(), new Job(workers, listener, 0, 0));
            return new SourceCount(count.sources(), count.confidence());
        }
    }

    /** Starts separating a mixture that is yet to arrive. The listener hears no progress, as there is no end to it. */
    public SeparationStream stream(Filters filters, TrackSink sink) {
        if (request.mono()) {
            throw new InputException("A stream gives dry sources or whole images; take the channel from each piece.");
        }
        return new SeparationStream(request.model(filters), sink, threads, listener);
    }
}
