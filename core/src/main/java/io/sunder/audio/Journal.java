package io.sunder.audio;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;

/**
 * A listener that keeps what it hears as data, and passes it on. A note or a warning that comes again is dropped. It is
 * safe for many threads. Serialising keeps what it has heard, but not whom it tells.
 */
public final class Journal implements Listener, Serializable {
    private static final long serialVersionUID = 1;
    private static final int HISTORIES_PER_QUANTITY = 4;

    /** A setting that was chosen from the data, its value with a unit, and the reason. */
    public record Choice(String setting, String value, String reason) implements Serializable {}

    /** What a solver watched, a value per iteration. */
    @SuppressWarnings("ArrayRecordComponent")
    public record History(String quantity, double[] values) implements Serializable {}

    private final ArrayList<Choice> choices = new ArrayList<>();
    private final ArrayList<History> histories = new ArrayList<>();
    private final LinkedHashSet<String> notes = new LinkedHashSet<>();
    private final LinkedHashSet<String> warnings = new LinkedHashSet<>();
    private transient Listener next;

    /** Starts a journal that tells nobody. */
    public Journal() {
        this(Listener.NONE);
    }

    /** Starts a journal that passes everything on to {@code next}, and lets it cancel. */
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
        if (histories.stream().filter(old -> old.quantity().equals(quantity)).count() < HISTORIES_PER_QUANTITY) {
            histories.add(new History(quantity, values.clone()));
        }
        next.history(quantity, values);
    }

    /** Returns the choices, in the order in which they were made. */
    public synchronized List<Choice> choices() {
        return List.copyOf(choices);
    }

    /** Returns the first few histories of each quantity. */
    public synchronized List<History> histories() {
        return List.copyOf(histories);
    }

    /** Returns the remarks that need no action. */
    public synchronized List<String> notes() {
        return List.copyOf(notes);
    }

    /** Returns the doubts about the input or the result. */
    public synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }

    private Object readResolve() {
        next = Listener.NONE;
        return this;
    }
}
