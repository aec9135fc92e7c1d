import org.jspecify.annotations.NullMarked;

/** Separation, filter estimation, room simulation and scoring. Start at {@link io.sunder.separate.Separators}. */
@NullMarked
@SuppressWarnings("module") // Sunder's other modules are built after this one.
module io.sunder.core {
    requires static transitive org.jspecify;
    requires static jdk.management;

    exports io.sunder.audio;
    exports io.sunder.calibrate;
    exports io.sunder.room;
    exports io.sunder.score;
    exports io.sunder.separate;
    exports io.sunder.linalg to
            io.sunder.formats;
    exports io.sunder.dsp to
            io.sunder.formats,
            io.sunder.jobs;
    exports io.sunder.repair to
            io.sunder.jobs;
    exports io.sunder.exec to
            io.sunder.jobs;
}
