package io.sunder.pipeline;

import io.sunder.audio.Listener;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Tells a listener what many blocks said as if one had: each message once, and each setting's commonest choice. */
public final class Remarks implements Listener {
    private final Listener listener;
    private final Set<String> said = new HashSet<>();
    /** By setting and then by value. */
    private final Map<String, Map<String, Tally>> choices = new LinkedHashMap<>();

    private record Tally(int blocks, String reason) {}

    public Remarks(Listener listener) {
        this.listener = listener;
    }

    @Override
    public void chose(String setting, String value, String reason) {
        choices.computeIfAbsent(setting, key -> new LinkedHashMap<>())
                .merge(value, new Tally(1, reason), (old, added) -> new Tally(old.blocks() + 1, old.reason()));
    }

    @Override
    public void note(String message) {
        if (said.add(message)) {
            listener.note(message);
        }
    }

    @Override
    public void warn(String message) {
        if (said.add(message)) {
            listener.warn(message);
        }
    }

    /** Passes on the first block's history only. */
    @Override
    public void history(String quantity, double[] values) {
        if (said.add(quantity)) {
            listener.history(quantity, values);
        }
    }

    @Override
    public boolean cancelled() {
        return listener.cancelled();
    }

    /** Reports the choices that have been made since the last call. */
    public void reportChoices() {
        choices.forEach((setting, tallies) -> {
            int all = tallies.values().stream().mapToInt(Tally::blocks).sum();
            Map.Entry<String, Tally> commonest = tallies.entrySet().stream()
                    .reduce((a, b) -> b.getValue().blocks() > a.getValue().blocks() ? b : a)
                    .orElseThrow();
            Tally tally = commonest.getValue();
            String share = tally.blocks() == all ? "" : " (in " + tally.blocks() + " of " + all + " blocks)";
            listener.chose(setting, commonest.getKey(), tally.reason() + share);
        });
        choices.clear();
    }
}
