module example {
    requires io.sunder.formats;
}
