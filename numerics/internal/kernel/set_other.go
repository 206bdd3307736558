package kernel

func bestSet() instructionSet { return portable }
