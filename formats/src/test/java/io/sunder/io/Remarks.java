package io.sunder.io;

import io.sunder.audio.Listener;
import java.util.ArrayList;
import java.util.List;

/** Keeps what a reader had to say. */
final class Remarks implements Listener {
    final List<String> warnings = new ArrayList<>();
    final List<String> notes = new ArrayList<>();

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    @Override
    public void note(String message) {
        notes.add(message);
    }
}
