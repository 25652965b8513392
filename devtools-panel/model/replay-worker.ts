import { expose } from 'comlink';
import { createReplayService } from '../../replay/service.ts';

expose(createReplayService());
