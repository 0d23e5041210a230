package anneal

//go:generate go run -C ../dp/asm ./anneal -out ../../anneal/weighted_amd64.s -pkg anneal
