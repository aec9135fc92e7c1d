package io.sunder.io;

import io.sunder.audio.Listener;

/** Keeps a doubt about a file from passing in silence when the caller gave no listener. */
final class LoggedWarnings implements Listener {
    private LoggedWarnings() {}

    @SuppressWarnings("ReferenceEquality")
    static Listener unless(Listener given) {
        return given == Listener.NONE ? new LoggedWarnings() : given;
    }

    @Override
    public void warn(String message) {
        System.getLogger("io.sunder.io").log(System.Logger.Level.WARNING, message);
    }
}
