package io.sunder.run;

import io.sunder.audio.InputException;
import io.sunder.io.SampleFormat;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import java.io.Serializable;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** How to separate and what to write, whatever the recording. Immutable: each {@code with} call returns a copy. */
@SuppressWarnings("NonApiType") // The fields' types must be serialisable.
public final class Recipe implements Serializable {
    private static final long serialVersionUID = 1;

    private enum Switch {
        IMAGES,
        RESIDUAL,
        MONO,
        DRY,
        TURNS,
        REPORT,
        HISTORY,
        UTTERANCES
    }

    private final String method;
    private final TreeMap<String, String> settings;
    private final TreeMap<String, String> names;
    private final SampleFormat format;
    private final EnumSet<Switch> switches;

    private Recipe(
            String method,
            TreeMap<String, String> settings,
            TreeMap<String, String> names,
            SampleFormat format,
            EnumSet<Switch> switches) {
        this.method = method;
        this.settings = settings;
        this.names = names;
        this.format = format;
        this.switches = switches;
    }

    /** Returns the default: the method {@code auto}, and nothing but tracks, in 32-bit float. */
    public static Recipe auto() {
        return new Recipe(
                "auto", new TreeMap<>(), new TreeMap<>(), SampleFormat.FLOAT_32, EnumSet.noneOf(Switch.class));
    }

    /** Picks one of {@link Separators#names()}, and keeps the settings. */
    public Recipe withMethod(String method) {
        return new Recipe(method, settings, names, format, switches);
    }

    /** Sets one of the method's {@linkplain Separator#settings() settings}, which {@link #separator()} checks. */
    public Recipe with(String setting, Object value) {
        TreeMap<String, String> changed = new TreeMap<>(settings);
        changed.put(setting, value.toString());
        return new Recipe(method, changed, names, format, switches);
    }

    /** Gives a track another name, such as {@code Ann} for {@code source-1}, in all that is written. */
    public Recipe withName(String track, String name) {
        if (name.isBlank()) {
            throw new InputException("The new name of '" + track + "' is blank; give one.");
        }
        TreeMap<String, String> changed = new TreeMap<>(names);
        changed.put(track, name);
        return new Recipe(method, settings, changed, format, switches);
    }

    /** Sets how samples are stored. Where integers would clip, one gain lowers all tracks. */
    public Recipe withFormat(SampleFormat format) {
        return new Recipe(method, settings, names, format, switches);
    }

    /** As {@link Separator#withImages}. */
    public Recipe withImages(boolean images) {
        return switched(Switch.IMAGES, images);
    }

    /** As {@link Separator#withResidual}. */
    public Recipe withResidual(boolean residual) {
        return switched(Switch.RESIDUAL, residual);
    }

    /** As {@link Separator#withMono}. */
    public Recipe withMono(boolean mono) {
        return switched(Switch.MONO, mono);
    }

    /** As {@link Separator#withDry}. */
    public Recipe withDry(boolean dry) {
        return switched(Switch.DRY, dry);
    }

    /** Adds who sounds when, as Audacity labels in {@code turns.txt} and as {@code turns.rttm}. */
    public Recipe withTurns(boolean turns) {
        return switched(Switch.TURNS, turns);
    }

    /**
     * Adds a mono file for each turn, as {@code utterances/ID.wav}, and manifests of them in {@code kaldi} and
     * {@code lhotse}. The turns are those of the label file or the corpus, or else those that are found.
     */
    public Recipe withUtterances(boolean utterances) {
        return switched(Switch.UTTERANCES, utterances);
    }

    /** Adds {@code report.html}, a page on which to see and hear the result. */
    public Recipe withReport(boolean report) {
        return switched(Switch.REPORT, report);
    }

    /** Adds {@code history.csv}, the solver's progress at each iteration. */
    public Recipe withHistory(boolean history) {
        return switched(Switch.HISTORY, history);
    }

    private Recipe switched(Switch which, boolean on) {
        EnumSet<Switch> changed = switches.clone();
        if (on) {
            changed.add(which);
        } else {
            changed.remove(which);
        }
        return new Recipe(method, settings, names, format, changed);
    }

    /** Returns the method's name. */
    public String method() {
        return method;
    }

    /** Returns the settings that were given, as text and in order of name. */
    public Map<String, String> settings() {
        return Collections.unmodifiableMap(settings);
    }

    /** Returns the tracks' new names, by their old ones. */
    public Map<String, String> names() {
        return Collections.unmodifiableMap(names);
    }

    /** Returns how samples are stored. */
    public SampleFormat format() {
        return format;
    }

    /** Returns whether images were asked for. */
    public boolean images() {
        return switches.contains(Switch.IMAGES);
    }

    /** Returns whether the residual was asked for. */
    public boolean residual() {
        return switches.contains(Switch.RESIDUAL);
    }

    /** Returns whether one microphone of each image was asked for. */
    public boolean mono() {
        return switches.contains(Switch.MONO);
    }

    /** Returns whether dry sources were asked for. */
    public boolean dry() {
        return switches.contains(Switch.DRY);
    }

    /** Returns whether the turns were asked for. */
    public boolean turns() {
        return switches.contains(Switch.TURNS);
    }

    /** Returns whether a file for each turn was asked for. */
    public boolean utterances() {
        return switches.contains(Switch.UTTERANCES);
    }

    /** Returns whether the report was asked for. */
    public boolean report() {
        return switches.contains(Switch.REPORT);
    }

    /** Returns whether the solver's history was asked for. */
    public boolean history() {
        return switches.contains(Switch.HISTORY);
    }

    /**
     * Returns the separator that this recipe calls for.
     *
     * @throws InputException if there is no such method, or a setting does not suit it
     */
    public Separator separator() {
        Separator separator = Separators.named(method)
                .withImages(images())
                .withResidual(residual())
                .withMono(mono())
                .withDry(dry());
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            separator = separator.with(setting.getKey(), setting.getValue());
        }
        return watches() ? separator.with("history", true) : separator;
    }

    /** Some methods watch their objective only on request, since that takes time. */
    private boolean watches() {
        return (report() || history())
                && Separators.named(method).settings().stream()
                        .anyMatch(it -> it.name().equals("history"));
    }

    /** Returns all that the separation itself depends on. */
    List<Object> separation() {
        EnumSet<Switch> own = switches.clone();
        own.removeAll(EnumSet.of(Switch.TURNS, Switch.UTTERANCES, Switch.REPORT, Switch.HISTORY));
        return List.of(method, settings, own, watches());
    }
}
