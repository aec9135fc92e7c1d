package io.sunder.run;

import io.sunder.audio.Listener;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Keeps what a job says, for its record and its report, and passes it on. */
public final class Journal implements Listener {
    private static final int HISTORIES_PER_QUANTITY = 4;

    /** A setting that was chosen from the data. */
    public record Choice(String setting, String value, String reason) {}

    /** What a solver watched, a value per iteration. */
    @SuppressWarnings("ArrayRecordComponent")
    public record History(String quantity, double[] values) {}

    private final Listener next;
    private final List<Choice> choices = new ArrayList<>();
    private final Map<String, List<History>> histories = new LinkedHashMap<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final long start = System.nanoTime();

    public Journal(Listener next) {
        this.next = next;
    }

    @Override
    public void progress(double fraction) {
        next.progress(fraction);
    }

    @Override
    public boolean cancelled() {
        return next.cancelled();
    }

    @Override
    public synchronized void chose(String setting, String value, String reason) {
        choices.add(new Choice(setting, value, reason));
        next.chose(setting, value, reason);
    }

    @Override
    public synchronized void note(String message) {
        if (notes.add(message)) {
            next.note(message);
        }
    }

    @Override
    public synchronized void warn(String message) {
        if (warnings.add(message)) {
            next.warn(message);
        }
    }

    @Override
    public synchronized void history(String quantity, double[] values) {
        List<History> earlier = histories.computeIfAbsent(quantity, key -> new ArrayList<>());
        if (earlier.size() < HISTORIES_PER_QUANTITY) {
            earlier.add(new History(quantity, values.clone()));
        }
        next.history(quantity, values);
    }

    public synchronized List<Choice> choices() {
        return List.copyOf(choices);
    }

    public synchronized List<History> histories() {
        return histories.values().stream().flatMap(List::stream).toList();
    }

    public synchronized List<String> notes() {
        return List.copyOf(notes);
    }

    public synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns the time since the journal was started. */
    public double seconds() {
        return (System.nanoTime() - start) * 1e-9;
    }
}
