package io.sunder.spark;

import io.sunder.audio.Listener;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.function.Consumer;

/** What was said to a listener on one machine, to be said again on another. */
final class Transcript implements Listener, Serializable {
    private static final long serialVersionUID = 1;

    private interface Remark extends Consumer<Listener>, Serializable {}

    private final ArrayList<Remark> remarks = new ArrayList<>();
    private final transient Listener canceller;

    Transcript() {
        this(Listener.NONE);
    }

    Transcript(Listener canceller) {
        this.canceller = canceller;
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
        return canceller.cancelled();
    }

    void replay(Listener to) {
        remarks.forEach(remark -> remark.accept(to));
    }
}
