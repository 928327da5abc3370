package grammar

// SetMaxGrammarTokens chooses between Participle and the direct builders.
func SetMaxGrammarTokens(n int) (restore func()) {
	was := maxGrammarTokens
	maxGrammarTokens = n
	return func() { maxGrammarTokens = was }
}
