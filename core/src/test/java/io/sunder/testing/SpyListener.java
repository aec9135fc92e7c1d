package io.sunder.testing;

import io.sunder.audio.Listener;
import java.util.ArrayList;
import java.util.List;

/** Keeps what a job says. */
public final class SpyListener implements Listener {
    public final List<String> warnings = new ArrayList<>();
    public final List<String> notes = new ArrayList<>();
    public final List<String> choices = new ArrayList<>();
    public final List<Double> fractions = new ArrayList<>();

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    @Override
    public void note(String message) {
        notes.add(message);
    }

    @Override
    public void chose(String setting, String value, String reason) {
        choices.add(setting + "=" + value);
    }

    @Override
    public void progress(double fraction) {
        fractions.add(fraction);
    }
}
