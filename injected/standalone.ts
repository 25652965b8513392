import { installRecorder } from './install.ts';

installRecorder();
