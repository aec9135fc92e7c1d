package io.sunder.pipeline;

import io.sunder.audio.Listener;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.function.Consumer;

/**
 * Holds what a block says while others run, perhaps on other machines, so that the order does not depend on them.
 * Progress and cancelling cannot wait, and go straight to a live listener.
 */
public final class Transcript implements Listener, Serializable {
    private static final long serialVersionUID = 1;

    private interface Remark extends Consumer<Listener>, Serializable {}

    private final ArrayList<Remark> remarks = new ArrayList<>();
    private final transient Listener live;

    public Transcript(Listener live) {
        this.live = live;
    }

    @Override
    public void progress(double fraction) {
        live.progress(fraction);
    }

    @Override
    public void chose(String setting, String value, String reason) {
        remarks.add(to -> to.chose(setting, value, reason));
    }

    @Override
    public void note(String message) {
        remarks.add(to -> to.note(message));
    }

    @Override
    public void warn(String message) {
        remarks.add(to -> to.warn(message));
    }

    @Override
    public void history(String quantity, double[] values) {
        remarks.add(to -> to.history(quantity, values));
    }

    @Override
    public boolean cancelled() {
        return live.cancelled();
    }

    /** Passes on what has been said since the last call. */
    public void release(Listener to) {
        remarks.forEach(remark -> remark.accept(to));
        remarks.clear();
    }
}
