UNSEEN = b"1\tEcco\tecco\tADV\t_\t_\t0\troot\t_\t_\n\n"


def test_retraining_learns_the_reviewed_sentences_but_not_those_aside(cli, start, tagger, treebank):
    row = "{}\t{}\t{}\t{}\t_\t_\t_\t_\t_\t_\n".format
    lemmas = ["blup"] * 9 + ["aside"]
    treebank.write_text(
        "".join(f"{row(1, 'zap', 'zip', 'INTJ')}{row(2, f'x{n}', n, 'SYM')}\n" for n in lemmas)
    )
    output = treebank.with_name("new.morpho")
    api = start(model=tagger, corpus=treebank, output=output)
    assert "two or more" in api.post("retrain", 409)["error"]
    for number in range(1, 11):
        api.post(f"sentences/{number}/reviewed")
    report = api.post("retrain")
    assert (report["reviewed"]["sentences"], report["aside"]["sentences"]) == (8, 2)
    assert (report["before"]["lemma"], report["after"]["lemma"]) == (0, 75)
    assert (report["adopted"], report["saved"]) == (True, str(output))
    token = api.get("tag", text="zap")["sentences"][0]["tokens"][0]
    assert token["readings"][0]["lemma"] == "zip"
    assert "zip\tINTJ" in cli("tag", "-m", output, stdin="zap").out


def test_a_worse_tagger_is_not_adopted(start, tagger, treebank):
    output = treebank.with_name("new.morpho")
    other = treebank.with_name("other.conllu")
    other.write_bytes(UNSEEN)
    api = start(model=tagger, corpus=treebank, output=output, train=[str(other)])
    api.post("sentences/2/reviewed")
    api.post("sentences/3/reviewed")
    report = api.post("retrain")
    assert report["corpora"] == {"sentences": 1, "words": 1}
    assert report["after"]["tag"] < report["before"]["tag"]
    assert not (report["adopted"] or output.exists() or api.get("status")["retrained"])


def test_retraining_keeps_the_chain_and_its_rules(cli, start, lexicon, treebank, tmp_path):
    rules, first, second = (tmp_path / name for name in ("my.rules", "1.morpho", "2.morpho"))
    rules.write_text('module all\nblock doors when "porta"\n    select VERB\n')
    chain = "--backend", "cascade,hmm", "-O", f"rules={rules}"
    assert cli("train", treebank, "-m", lexicon, *chain, "-o", first).err == ""
    rules.unlink()
    treebank.write_bytes(UNSEEN * 2 + treebank.read_bytes())
    api = start(model=first, corpus=treebank, output=second)
    api.post("sentences/1/reviewed")
    api.post("sentences/2/reviewed")
    assert api.post("retrain")["adopted"]
    assert "Trace=doors.1;hmm" in cli("tag", "-m", second, "--trace", stdin="La porta è rossa.").out


def test_retraining_goes_on_from_a_bundled_model(cli, start, tmp_path):
    corpus, output = tmp_path / "old.conllu", tmp_path / "new.morpho"
    rows = "1\tsì\tcosì\tADV\t_\t_\t_\t_\t_\t_\n2\tdolce\tdolce\tADJ\t_\t{}\t_\t_\t_\t_\n\n"
    corpus.write_text(rows.format("Style=Arch") * 9 + rows.format("Number=Sing"), "utf-8")
    api = start(model="it", corpus=corpus, output=output)
    for number in range(1, 11):
        api.post(f"sentences/{number}/reviewed")
    report = api.post("retrain")
    assert (report["continued"], report["adopted"]) == (True, True)
    assert report["gains"] == {"words": 3, "forms": ["sì", "dolce"]}
    assert report["losses"] == {"words": 1, "forms": ["dolce"]}
    assert report["general"]["after"]["pos"] > report["general"]["before"]["pos"] - 1
    tagged = cli("tag", "-m", output, "--format", "lemmas", stdin="Lei porta la porta nell'orto.")
    assert tagged.out.split()[2:8] == ["porta", "portare", "la", "il", "porta", "porta"]
