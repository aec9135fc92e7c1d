package io.sunder.lab.papers;

import io.sunder.lab.sheet.Sheet;
import java.util.function.BiConsumer;

/** A part of a paper's evaluation that can run by itself. {@link PapersCommand} lists them. */
record Experiment(String name, Needs needs, BiConsumer<Materials, Sheet> body) {
    /** The clips that an experiment plays. */
    enum Needs {
        NOTHING,
        SPEECH,
        MUSIC
    }
}
